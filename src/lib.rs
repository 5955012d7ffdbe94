//! Reads a netlist, says what is wrong with it, and decides what it can output.
//!
//! Load a [`Design`], or make one with a [`Builder`]; [`ask`](Design::ask) a [`Question`]; read a
//! typed answer. An answer that says "no such input" has been proved, and one that gives an input
//! has been checked on the circuit. Anything else is `Unknown`.
//!
//! ```
//! use gatesat::{Design, Proof};
//!
//! let adder = Design::from_verilog(
//!     "module adder(input [3:0] a, b, output [4:0] sum); assign sum = a + b; endmodule",
//! )?;
//! assert_eq!(adder.ask().prove("sum >= a")?, Proof::Holds);
//!
//! let found = adder.ask().require("sum == 30").solve()?;
//! assert_eq!(found[0].witness.as_ref().and_then(|inputs| inputs.number("a")), Some(15));
//! # Ok::<(), gatesat::Error>(())
//! ```

mod api;
mod circuit;
mod cli;
mod diagnostic;
mod elaborate;
mod engine;
mod formats;
mod load;
mod lsp;
mod picture;
mod query;
mod source;
mod support;
mod syntax;
mod tabulate;

pub use api::{Builder, Count, Design, Format, Loader, Output, Proof, Question, Signal, Why};
#[doc(hidden)]
pub use cli::run;
pub use diagnostic::{
    Error, Located as Diagnostic, LocatedLabel as Label, LocatedReplacement as Replacement,
    Severity, TextRange,
};
pub use query::{NamedRun as Run, Values, Verdict};
pub use support::budget::Limit;
