//! What a verdict of `equiv` rests on, as JSON and as text.

use std::io::{self, Write};

use serde::Serialize;

use crate::query::{Assumption, Comparison, Coverage, PairedBoxes, Side, Sides};
use crate::support::text::{counted, printable, quoted_list};

pub(super) struct Assumptions<'a> {
    pub comparison: &'a Comparison,
    pub ignored_ports: &'a [String],
}

/// Something that the verdict rests on.
#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub(super) enum AssumptionJson<'a> {
    BlackBox {
        module: &'a str,
        left: &'a str,
        right: &'a str,
    },
    IgnoredPort {
        name: &'a str,
    },
    DontCare {
        output: &'a str,
    },
    Pair {
        left: &'a str,
        right: &'a str,
        inverted: bool,
    },
    Merged {
        side: &'static str,
        name: &'a str,
        with: &'a str,
        inverted: bool,
    },
    Constant {
        side: &'static str,
        name: &'a str,
        value: &'static str,
    },
    ClockLeftOut {
        side: &'static str,
        name: &'a str,
        edge: &'static str,
    },
    InitialValueUnread {
        side: &'static str,
        name: &'a str,
    },
}

impl<'a> AssumptionJson<'a> {
    fn of_state(assumption: &'a Assumption) -> Self {
        match assumption {
            Assumption::Paired {
                names, is_inverted, ..
            } => Self::Pair {
                left: &names.left,
                right: &names.right,
                inverted: *is_inverted,
            },
            Assumption::Merged {
                side,
                name,
                with,
                is_inverted,
            } => Self::Merged {
                side: side.name(),
                name,
                with,
                inverted: *is_inverted,
            },
            Assumption::Constant { side, name, value } => Self::Constant {
                side: side.name(),
                name,
                value: if *value { "1" } else { "0" },
            },
            Assumption::ClockLeftOut { side, name, edge } => Self::ClockLeftOut {
                side: side.name(),
                name,
                edge,
            },
            Assumption::InitialValueUnread { side, name } => Self::InitialValueUnread {
                side: side.name(),
                name,
            },
        }
    }
}

impl<'a> Assumptions<'a> {
    pub fn json(&self) -> Vec<AssumptionJson<'a>> {
        let mut list = Vec::new();
        for PairedBoxes { module, names } in &self.comparison.black_boxes {
            list.push(AssumptionJson::BlackBox {
                module,
                left: &names.left,
                right: &names.right,
            });
        }

        let ports = self.ignored_ports.iter();
        list.extend(ports.map(|name| AssumptionJson::IgnoredPort { name }));
        list.extend(
            self.dont_cares()
                .map(|output| AssumptionJson::DontCare { output }),
        );
        list.extend(
            self.comparison
                .assumptions
                .iter()
                .map(AssumptionJson::of_state),
        );
        list
    }

    /// The output bits that were not compared for every input.
    fn dont_cares(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let pairs = self.comparison.outputs.iter();
        pairs
            .filter(|pair| pair.has_dont_cares)
            .map(|pair| pair.name.as_str())
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut outputs = self.comparison.outputs.iter();
        if self.comparison.is_different() || outputs.any(|pair| pair.outcome.stage.is_some()) {
            self.write_start(out)?;
        }
        self.write_clocks_and_doubts(out)?;

        let pairs = self.comparison.black_boxes.iter().map(|pair| &pair.names);
        let renamed: Vec<_> = pairs
            .filter(|names| names.left != names.right)
            .map(|names| format!("{} = {}", names.left, names.right))
            .collect();
        if !renamed.is_empty() {
            writeln!(
                out,
                "Black boxes of different names are paired as {}.",
                printable(&quoted_list(renamed))
            )?;
        }

        if self.dont_cares().next().is_some() {
            writeln!(
                out,
                "Where the left design leaves {} undefined, any value will do.",
                printable(&quoted_list(self.dont_cares()))
            )?;
        }

        if !self.ignored_ports.is_empty() {
            writeln!(
                out,
                "This ignores {}.",
                printable(&quoted_list(self.ignored_ports))
            )?;
        }
        Ok(())
    }

    fn write_start(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut facts = StartFacts::default();
        for assumption in &self.comparison.assumptions {
            facts.add(assumption);
        }

        // Where any state counts, namesakes go without saying.
        if self.comparison.coverage == Coverage::AnyState {
            facts.namesakes = 0;
        }

        let lines = facts.into_lines();
        if !lines.is_empty() {
            writeln!(out, "This assumes of the flip-flops at the start:")?;
        }
        for line in lines {
            writeln!(out, "  {}", printable(&line))?;
        }
        Ok(())
    }

    fn write_clocks_and_doubts(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut unread = Vec::new();
        for assumption in &self.comparison.assumptions {
            match assumption {
                Assumption::ClockLeftOut { side, name, edge } => {
                    let (other, name) = (side.other().name(), printable(name));
                    writeln!(
                        out,
                        "Each step of the {other} design stands for a {edge} edge of `{name}`."
                    )?;
                }
                Assumption::InitialValueUnread { name, .. } => unread.push(name),
                _ => {}
            }
        }

        if !unread.is_empty() {
            let names = quoted_list(unread);
            writeln!(
                out,
                "Any initial value of {} could not be worked out, and is not compared.",
                printable(&names)
            )?;
        }
        Ok(())
    }
}

/// The assumptions about the start, sorted into the lines of the text.
#[derive(Default)]
struct StartFacts {
    namesakes: usize,
    /// The other equations between the two designs.
    pairs: Vec<String>,
    /// The equations within each design.
    equations: Sides<Vec<String>>,
    /// The codes that a state machine does not have.
    unused_codes: Sides<Vec<String>>,
}

impl StartFacts {
    fn add(&mut self, assumption: &Assumption) {
        let equation = |left: &str, right: &str, is_inverted: bool| {
            let not = if is_inverted { "~" } else { "" };
            format!("{} = {not}{}", operand(left), operand(right))
        };

        match assumption {
            Assumption::Paired {
                are_namesakes: true,
                ..
            } => self.namesakes += 1,
            Assumption::Paired {
                names, is_inverted, ..
            } => {
                self.pairs
                    .push(equation(&names.left, &names.right, *is_inverted));
            }
            Assumption::Merged {
                side,
                name,
                with,
                is_inverted,
            } => {
                self.equations[*side].push(equation(name, with, *is_inverted));
            }
            Assumption::Constant {
                side,
                name,
                value: false,
            } if is_code(name) => {
                self.unused_codes[*side].push(name.clone());
            }
            Assumption::Constant { side, name, value } => {
                self.equations[*side].push(format!("{} = {}", operand(name), u8::from(*value)));
            }
            Assumption::ClockLeftOut { .. } | Assumption::InitialValueUnread { .. } => {}
        }
    }

    fn into_lines(self) -> Vec<String> {
        let mut lines = Vec::new();
        if self.namesakes > 0 {
            lines.push(format!(
                "namesakes are equal, in {}",
                counted(self.namesakes, "pair")
            ));
        }
        if !self.pairs.is_empty() {
            lines.push(format!("from left to right, {}", quoted_list(self.pairs)));
        }

        for side in Side::BOTH {
            let (equations, codes) = (&self.equations[side], &self.unused_codes[side]);
            if !equations.is_empty() {
                lines.push(format!(
                    "on the {}, {}",
                    side.name(),
                    quoted_list(equations)
                ));
            }
            if !codes.is_empty() {
                lines.push(format!(
                    "on the {}, these are false: {}",
                    side.name(),
                    quoted_list(codes)
                ));
            }
        }
        lines
    }
}

fn is_code(name: &str) -> bool {
    name.contains(" == ") && !name.starts_with('!')
}

/// A condition such as `state == 2'b01` needs brackets.
fn operand(name: &str) -> String {
    if name.contains(" == ") {
        format!("({name})")
    } else {
        name.into()
    }
}
