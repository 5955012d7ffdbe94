//! What the tests share. There are no tests in here.

mod cases;
pub mod client;
pub mod cores;
pub mod corpus;
mod files;
mod json;
pub mod markdown;
pub mod random_verilog;
mod run;
mod scratch;

pub use cases::assert_shared_cases;
pub use files::{file_name, files_in, project, project_text};
pub use json::{list, text};
pub use run::{GATESAT, Run, gatesat, run_in, single_spaced, table_rows, words};
pub use scratch::Scratch;

/// A design with one easy output, and one that no engine settles soon.
pub const HARD: &str = "
    module top(input [31:0] a, b, c, output easy, hard);
      assign easy = a[0], hard = a * (b + c) != a * b + a * c;
    endmodule";

/// How many random cases to try. `GATESAT_SEEDS` makes a run longer.
pub fn seeds(usual: u64) -> u64 {
    match std::env::var("GATESAT_SEEDS") {
        Ok(seeds) => seeds.parse().unwrap(),
        Err(_) => usual,
    }
}
