//! Puts one mistake into a correct design, at every place where that kind of mistake can be made.
//!
//! The tests use this module too.

mod judge;
mod statements;
mod tokens;

use std::ops::RangeInclusive;

const DESIGNS: [&str; 3] = [
    include_str!("../classic.v"),
    include_str!("../dataflow.v"),
    include_str!("../generic.v"),
];

const GATES: [&str; 7] = ["and", "or", "not", "xor", "nor", "nand", "xnor"];

/// The one kind of mistake that is judged in a way of its own.
const MISSPELLED_NAME: &str = "misspelled name";

/// A design with one mistake in it.
pub struct Mutant {
    /// The name under which the results count it, such as `missing comma`.
    pub kind: &'static str,
    pub text: String,
    /// The lines that a diagnostic of the mistake may point to. They count from 1.
    lines: RangeInclusive<u64>,
    /// A name whose statement was deleted. That leaves no place, so the diagnostic must name it.
    missing_name: Option<String>,
}

/// One wrong version of a line.
struct Mistake {
    kind: &'static str,
    /// The text that takes the place of the line.
    line: String,
    /// See [`Mutant::missing_name`].
    missing_name: Option<String>,
}

impl Mistake {
    fn new(kind: &'static str, line: String) -> Self {
        Self {
            kind,
            line,
            missing_name: None,
        }
    }

    /// Deletes the line, which drives or declares `name`.
    fn deletion(kind: &'static str, name: Option<&str>) -> Self {
        Self {
            kind,
            line: String::new(),
            missing_name: name.map(String::from),
        }
    }

    /// The design with this mistake in place of `lines[index]`.
    fn apply(self, lines: &[&str], index: usize) -> Mutant {
        let mut lines = lines.to_vec();
        lines[index] = &self.line;

        // What is missing at the start of a line is shown at the end of the one before.
        let last_line = index as u64 + 1;
        let is_emptied = matches!(self.line.trim(), "" | ";");
        let first_line = if is_emptied { last_line - 1 } else { last_line };

        Mutant {
            kind: self.kind,
            text: lines.join("\n"),
            lines: first_line..=last_line,
            missing_name: self.missing_name,
        }
    }
}

pub fn mutants() -> Vec<Mutant> {
    DESIGNS.into_iter().flat_map(mutants_of).collect()
}

fn mutants_of(design: &str) -> Vec<Mutant> {
    let diagnostics = judge::check(design);
    assert!(
        diagnostics.is_empty(),
        "a correct design gives no message: {diagnostics:?}"
    );

    let lines: Vec<_> = design.lines().collect();
    let mut mutants = Vec::new();
    let mut module = "";

    for (index, line) in lines.iter().enumerate() {
        if let ["module", _space, name, ..] = tokens::split(line)[..] {
            module = name;
        }

        let mut mistakes = tokens::mistakes(line, design);
        mistakes.extend(statements::mistakes(line, module));
        for mistake in mistakes {
            mutants.push(mistake.apply(&lines, index));
        }
    }
    mutants
}
