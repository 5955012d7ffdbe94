//! The library's public face. It has to last, so it is small, and shows nothing of the inside.

mod builder;
mod design;
mod question;

pub use builder::{Builder, Signal};
pub use design::{Design, Loader};
pub use question::{Count, Output, Proof, Question};
