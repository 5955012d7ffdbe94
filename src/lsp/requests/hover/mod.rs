//! What is said of the name under the pointer.
//!
//! `describe` has a line or two for most kinds of name. A `net` gets more: its shape, its
//! `drivers`, and which of its bits the solver has proved to be `constants`. `macros` are shown
//! with their definitions, and a `parameter` with its `declaration` and each value as a `number`.

mod constants;
mod declaration;
mod describe;
mod drivers;
mod excerpt;
mod macros;
mod net;
mod number;
mod parameter;

pub(super) use describe::hover;
