//! BLIF, the Berkeley Logic Interchange Format, with some additions by Yosys and ABC.
//!
//! ```text
//! .model top                a module; the first in a file is the top
//! .inputs a b clock
//! .outputs y
//! .names a b n              a function of `a` and `b` that drives `n`,
//! 1- 1                      with a row for each pattern that makes it 1
//! -1 1
//! .latch n q re clock 0     a flip-flop or a latch, from `n` to `q`
//! .subckt inverter A=q Y=y  an instance of another model or of a library's cell
//! .end
//! ```
//!
//! `lines` cuts the file into lines of words, and `read` divides those among the models. `model`
//! has an arm for each command, and leaves the larger ones to `cover`, `latch` and `instance`.

mod cover;
mod instance;
mod keywords;
mod latch;
mod lines;
mod model;
mod read;
mod write;

pub(crate) use read::read_blif;
pub(super) use write::write_blif;
