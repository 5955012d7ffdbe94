//! Writes a graph as a DIMACS formula, and reads a solver's answer to it.
//!
//! Vertex `n` is variable `n + 1`. A solver prints its verdict on a line that starts with `s`, and
//! its model on lines that start with `v`.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::path::Path;
use std::process::ExitStatus;

use crate::circuit::{Answer, Assignment};
use crate::engine::graph::{Graph, Lit, Var};
use crate::support::budget::Limit;
use crate::support::text::shortened;

// The SAT competition has an exit status for each verdict. Mallob ends with 0 for either.
const EXIT_SATISFIABLE: i32 = 10;
const EXIT_UNSATISFIABLE: i32 = 20;
const EXIT_PLAIN: i32 = 0;

/// How much of a word that is no literal is quoted.
const LONGEST_WORD: usize = 40;

/// Writes a formula that is satisfiable just when one of the targets can be true.
pub(super) fn write_formula(graph: &Graph, targets: &[Lit], path: &Path) -> io::Result<()> {
    let mut text = String::new();
    let mut clause_count = 0;
    let mut add_clause = |clause: &[i32]| {
        for &literal in clause {
            text.push_str(itoa::Buffer::new().format(literal));
            text.push(' ');
        }
        text.push_str("0\n");
        clause_count += 1;
    };

    for var in (0..graph.len()).map(Var::new) {
        let output = dimacs_literal(Lit::of(var));
        graph
            .vertex(var)
            .define(output, dimacs_literal, &mut add_clause);
    }
    let any_target: Vec<_> = targets.iter().copied().map(dimacs_literal).collect();
    add_clause(&any_target);

    let mut out = BufWriter::new(File::create(path)?);
    write!(out, "p cnf {} {clause_count}\n{text}", graph.len())?;
    out.flush()
}

fn dimacs_literal(lit: Lit) -> i32 {
    lit.signed(lit.var().index() as i32 + 1)
}

/// The solver's answer, if its output and its exit status agree on one. The error says what the
/// solver did wrong.
pub(super) fn read_answer(
    graph: &Graph,
    output: &Path,
    status: ExitStatus,
) -> Result<Answer, String> {
    let report = Report::read(graph, output)?;
    let verdicts: Vec<&str> = report.verdicts.iter().map(String::as_str).collect();

    match (verdicts.as_slice(), status.code()) {
        (["UNSATISFIABLE"], Some(EXIT_PLAIN | EXIT_UNSATISFIABLE)) if !report.has_model => {
            Ok(Answer::Unsatisfiable)
        }
        (["SATISFIABLE"], Some(EXIT_PLAIN | EXIT_SATISFIABLE)) => {
            if !report.has_model {
                return Err("gave no model".into());
            }
            let model = Assignment::with_ones(graph.input_count(), report.ones);
            Ok(Answer::Satisfiable(model))
        }
        (["UNKNOWN" | "INDETERMINATE"], Some(_)) => Ok(Answer::Unknown(Limit::Budget)),
        ([], Some(EXIT_PLAIN | EXIT_SATISFIABLE | EXIT_UNSATISFIABLE)) => {
            Err("gave no verdict".into())
        }
        (_, Some(EXIT_PLAIN | EXIT_SATISFIABLE | EXIT_UNSATISFIABLE)) => Err(format!(
            "gave an answer that is garbled or at odds with itself ({status})"
        )),
        _ => Err(format!("failed ({status})")),
    }
}

/// What a solver printed.
#[derive(Default)]
struct Report {
    /// The text of each distinct `s` line.
    verdicts: BTreeSet<String>,
    /// Whether there was a `v` line.
    has_model: bool,
    /// The positions of the inputs that the model makes 1.
    ones: Vec<usize>,
}

impl Report {
    fn read(graph: &Graph, output: &Path) -> Result<Self, String> {
        let mut report = Self::default();

        for line in plain_lines(output).map_err(|cause| format!("left no output: {cause}"))? {
            let mut words = line.split_whitespace();
            match words.next() {
                Some("s") => {
                    report.verdicts.insert(words.collect::<Vec<_>>().join(" "));
                }
                Some("v") => {
                    report.has_model = true;
                    for word in words {
                        report.read_literal(graph, word)?;
                    }
                }
                _ => {}
            }
        }
        Ok(report)
    }

    fn read_literal(&mut self, graph: &Graph, word: &str) -> Result<(), String> {
        let literal = match word.parse::<i64>() {
            Ok(literal) if literal.unsigned_abs() <= graph.len() as u64 => literal,
            _ => {
                let word = shortened(word, LONGEST_WORD);
                return Err(format!("printed `{word}` in its model"));
            }
        };

        if literal > 0 {
            let vertex = graph.vertex(Var::new(literal as usize - 1));
            if let Some(position) = vertex.input_position() {
                self.ones.push(position);
            }
        }
        Ok(())
    }
}

/// The lines of a file, without the colours that Mallob puts round them.
pub(super) fn plain_lines(path: &Path) -> io::Result<impl Iterator<Item = String>> {
    let lines = BufReader::new(File::open(path)?).split(b'\n');
    Ok(lines
        .map_while(Result::ok)
        .map(|line| without_colours(&String::from_utf8_lossy(&line))))
}

/// A colour is set by a sequence that runs from the escape character to an `m`.
fn without_colours(line: &str) -> String {
    let mut pieces = line.split('\x1b');
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        if let Some((_colour, text)) = piece.split_once('m') {
            plain.push_str(text);
        }
    }
    plain
}
