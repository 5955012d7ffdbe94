//! Writing a design or a question for another tool.

use std::io::{self, Write};
use std::path::Path;

use super::design::Design;
use crate::diagnostic::Error;
use crate::formats::{self, write_cnf, write_netlist};
use crate::picture::{Medium, Scene, draw};
use crate::query::{Problem, QuestionText, check_outputs_known};

/// A format that a design can be written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// A flat netlist of gates.
    Verilog,
    /// Binary AIGER, as in an `.aig` file.
    Aiger,
    /// AIGER as text, as in an `.aag` file.
    AsciiAiger,
    /// The Berkeley Logic Interchange Format.
    Blif,
    /// The format of the ISCAS benchmarks.
    Bench,
    /// A DIMACS formula.
    Cnf,
    /// A schematic for a browser. That of a large design shows only the gates near its outputs.
    Svg,
    /// The same schematic for Graphviz.
    Dot,
}

impl Design {
    /// Writes it as `gatesat convert` does, with its flip-flops cut into ports. A formula says that
    /// every output is 1, and [`Question::write_cnf`](crate::Question::write_cnf) writes others.
    ///
    /// ```
    /// use gatesat::{Design, Format};
    ///
    /// let mut blif = Vec::new();
    /// Design::from_file("examples/alarm.v")?.write(Format::Blif, &mut blif)?;
    /// assert!(String::from_utf8_lossy(&blif).contains(".model alarm"));
    /// # Ok::<(), gatesat::Error>(())
    /// ```
    pub fn write(&self, format: Format, out: impl Write) -> Result<(), Error> {
        self.export(&QuestionText::default(), format, out)
    }

    pub(super) fn export(
        &self,
        text: &QuestionText,
        format: Format,
        out: impl Write,
    ) -> Result<(), Error> {
        let mut out = io::BufWriter::new(out);
        let written = self.with_problem(text, |problem| {
            check_outputs_known(&problem.circuit)?;
            let assertions = match format {
                Format::Cnf => problem.assertions()?,
                _ => Vec::new(),
            };
            let nodes: Vec<_> = assertions.iter().map(|target| target.node).collect();

            let Problem { circuit, .. } = problem;
            let picture =
                |medium, out| draw(&Scene::of_design(circuit), medium, None, out).map(drop);
            Ok(match format {
                Format::Verilog => write_netlist(circuit, formats::Format::Verilog, &mut out),
                Format::Aiger => write_netlist(circuit, formats::Format::BinaryAiger, &mut out),
                Format::AsciiAiger => write_netlist(circuit, formats::Format::AsciiAiger, &mut out),
                Format::Blif => write_netlist(circuit, formats::Format::Blif, &mut out),
                Format::Bench => write_netlist(circuit, formats::Format::Bench, &mut out),
                Format::Cnf => write_cnf(circuit, &nodes, &mut out),
                Format::Svg => picture(Medium::Svg, &mut out),
                Format::Dot => picture(Medium::Dot, &mut out),
            })
        })?;

        let flushed = written.and_then(|()| out.flush());
        flushed.map_err(|cause| Error::writing(Path::new("the output"), &cause))
    }
}
