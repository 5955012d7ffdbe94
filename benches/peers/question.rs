//! The questions in the suites of pairs and of miters.

use crate::corpus::{Row, corpus, suite};
use crate::process::{Bench, Timed};

/// A row of either suite.
pub struct Question {
    pub name: String,
    pub netlists: Netlists,
    /// The right verdict, or `open` if nobody knows it.
    pub expected: String,
}

/// The paths of what a question is about.
pub enum Netlists {
    /// Two designs to compare, with the value for `--match`.
    Pair {
        left: String,
        right: String,
        matching: String,
    },
    /// A miter that is ready made, whose output is to be solved.
    Miter(String),
}

impl Question {
    /// The questions that the peers settle.
    pub fn solved_by_peers() -> Vec<Self> {
        Self::where_peers_say("solved")
    }

    /// The questions that the peers do not settle.
    pub fn hard_for_peers() -> Vec<Self> {
        Self::where_peers_say("hard")
    }

    fn where_peers_say(result: &str) -> Vec<Self> {
        let rows = |name| suite(name).into_iter().filter(|row| row["peers"] == result);
        let pairs = rows("equiv.tsv").map(Self::pair);
        let miters = rows("miters.tsv").map(Self::miter);
        pairs.chain(miters).collect()
    }

    fn pair(row: Row) -> Self {
        Self {
            name: row["name"].clone(),
            netlists: Netlists::Pair {
                left: corpus(&row["left"]),
                right: corpus(&row["right"]),
                matching: row["match"].clone(),
            },
            expected: row["expected"].clone(),
        }
    }

    fn miter(row: Row) -> Self {
        Self {
            name: row["netlist"].clone(),
            netlists: Netlists::Miter(corpus(&row["netlist"])),
            expected: row["expected"].clone(),
        }
    }

    /// Asks gatesat, and panics if its verdict is wrong.
    pub fn ask(&self, bench: &Bench, options: &[&str]) -> Timed {
        let mut arguments = match &self.netlists {
            Netlists::Pair {
                left,
                right,
                matching,
            } => vec!["equiv", left, right, "--match", matching],
            Netlists::Miter(miter) => vec!["solve", miter],
        };
        arguments.extend(options);
        let run = bench.gatesat(&arguments);

        let verdict = run.verdict();
        assert!(
            verdict == self.expected || verdict == "unknown" || self.expected == "open",
            "{}: a wrong verdict",
            self.name
        );
        run
    }
}
