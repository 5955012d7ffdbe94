//! What is said of the name under the pointer.
//!
//! `describe` has a line or two for most kinds of name. A `net` gets more: its shape, its
//! `drivers`, and which of its bits the solver has proved to be `constants`. `macros` are shown
//! with their definitions.

mod constants;
mod describe;
mod drivers;
mod excerpt;
mod macros;
mod net;

pub(super) use describe::hover;
