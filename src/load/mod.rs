//! The way from a design's files to its circuit.
//!
//! [`ParsedDesign`] is what the rest of the program uses, and it works in three steps:
//!
//! 1. `input` opens each file and decides its format.
//! 2. `front_end` runs that format's reader. All the readers add their modules to one syntax tree.
//! 3. `elaboration` parses the user's parameters and expressions, and has the tree elaborated.
//!
//! The last step can be repeated, so one reading of the files serves many questions.

mod design;
mod elaboration;
mod front_end;
mod input;
mod options;

pub(crate) use design::ParsedDesign;
pub(crate) use elaboration::{Additions, BorrowedInput, Expression};
pub(crate) use input::Input;
pub(crate) use options::LoadOptions;
