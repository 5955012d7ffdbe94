//! The library's public items. They have to last, so they are few, and show nothing of the inside.

mod answers;
mod builder;
mod design;
mod export;
mod loader;
mod question;

pub use answers::{Count, Output, Proof, Why};
pub use builder::{Builder, Signal};
pub use design::Design;
pub use export::Format;
pub use loader::Loader;
pub use question::Question;
