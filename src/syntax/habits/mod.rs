//! Names the cause of a syntax error, where it is one of the mistakes that people really make.
//!
//! Recovery mends one token at a time, which finds the place but seldom the reason: to it, Python's
//! `elif` is a call that lacks a `;`. So a file with errors is looked at again, as `words` with
//! their layout. The `table` lists habits from other languages as patterns, which `pattern`
//! matches. `literals`, `blocks` and `placement` find those that no pattern can describe.
//!
//! Each `finding` comes with the edits that would cure it, and is only a guess until `trial` has
//! read the file again with them. One that removes the error takes its place, in the words of
//! `report`. So no advice is given that does not work, and the errors after it are those of the
//! mended text. Only the messages change: the tree stays that of the text as it is written.

mod blocks;
mod faults;
mod finding;
mod literals;
mod pattern;
mod placement;
mod report;
mod search;
mod table;
mod trial;
mod words;

pub(super) use self::trial::read_with_habits;
