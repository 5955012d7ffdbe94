//! Liberty, the format of cell libraries. It is only read, and only for what its cells compute.
//!
//! ```text
//! library (example) {
//!   cell (nand_flip_flop) {
//!     pin (A, B, CLK) { direction : input; }
//!     ff (IQ, IQN) { next_state : "!(A & B)"; clocked_on : "CLK"; }
//!     pin (Q) { direction : output; function : "IQ"; }
//!   }
//! }
//! ```
//!
//! Reading has two stages. `lexer` and `parse` know only the syntax, and make a tree of `group`s.
//! Then `read` makes a module of each cell. `pin` lists its pins, with those of its buses, and
//! `output`, `storage` and `state_table` add its logic, for which `function` reads the expressions.

mod function;
mod group;
mod lexer;
mod output;
mod parse;
mod pin;
mod read;
mod state_table;
mod storage;
mod unsupported;

pub(crate) use read::read_liberty;
