//! Making a design from gates, without a file.

use std::fmt::Write;
use std::sync::atomic::{AtomicU64, Ordering};

use super::{Design, Loader};
use crate::diagnostic::{Code, Error};
use crate::syntax::verilog_identifier;

/// One bit in a [`Builder`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Signal {
    builder: u64,
    number: usize,
}

/// Makes a [`Design`] gate by gate.
///
/// ```
/// let mut builder = gatesat::Builder::new();
/// let a = builder.input("a");
/// let not_a = builder.not(a);
/// let never = builder.and(a, not_a);
/// builder.output("never", never);
/// assert_eq!(builder.build()?.ask().solve()?[0].verdict, gatesat::Verdict::Contradiction);
/// # Ok::<(), gatesat::Error>(())
/// ```
#[derive(Debug)]
pub struct Builder {
    id: u64,
    ports: Vec<String>,
    /// As Verilog, so that a built design is checked and questioned like any other.
    body: String,
    signals: usize,
    mistake: Option<String>,
}

impl Default for Builder {
    fn default() -> Self {
        static MADE: AtomicU64 = AtomicU64::new(0);
        Self {
            id: MADE.fetch_add(1, Ordering::Relaxed),
            ports: Vec::new(),
            body: String::new(),
            signals: 0,
            mistake: None,
        }
    }
}

impl Builder {
    /// Starts with no ports or gates.
    pub fn new() -> Self {
        Self::default()
    }

    fn net(&mut self, signal: Signal) -> String {
        if signal.builder != self.id {
            self.mistake
                .get_or_insert("a signal of another builder is used".into());
        }
        format!("\\${} ", signal.number)
    }

    fn define(&mut self, value: &str) -> Signal {
        self.signals += 1;
        let _ = writeln!(self.body, "  wire \\${} = {value};", self.signals);
        Signal {
            builder: self.id,
            number: self.signals,
        }
    }

    fn port(&mut self, direction: &str, name: &str) -> String {
        if name.is_empty() || name.starts_with('$') || name.contains(char::is_whitespace) {
            self.mistake.get_or_insert(format!(
                "the port name `{name}` is empty, starts with `$` or has white space"
            ));
        }
        self.ports
            .push(format!("{direction} {}", verilog_identifier(name)));
        verilog_identifier(name).into()
    }

    fn gate(&mut self, a: Signal, operator: char, b: Signal) -> Signal {
        let value = format!("{} {operator} {}", self.net(a), self.net(b));
        self.define(&value)
    }

    /// Adds an input. Those named `a[0]`, `a[1]`, ... are the bus `a` in a question.
    pub fn input(&mut self, name: &str) -> Signal {
        let name = self.port("input", name);
        self.define(&name)
    }

    /// Adds an output.
    pub fn output(&mut self, name: &str, value: Signal) {
        let (name, value) = (self.port("output", name), self.net(value));
        let _ = writeln!(self.body, "  assign {name} = {value};");
    }

    /// 0 or 1.
    pub fn constant(&mut self, value: bool) -> Signal {
        self.define(if value { "1'b1" } else { "1'b0" })
    }

    /// Adds a NOT gate.
    pub fn not(&mut self, a: Signal) -> Signal {
        let value = format!("~{}", self.net(a));
        self.define(&value)
    }

    /// Adds an AND gate.
    pub fn and(&mut self, a: Signal, b: Signal) -> Signal {
        self.gate(a, '&', b)
    }

    /// Adds an OR gate.
    pub fn or(&mut self, a: Signal, b: Signal) -> Signal {
        self.gate(a, '|', b)
    }

    /// Adds an XOR gate.
    pub fn xor(&mut self, a: Signal, b: Signal) -> Signal {
        self.gate(a, '^', b)
    }

    /// Fails if a port's name is malformed or used twice, or a signal is another builder's.
    pub fn build(&self) -> Result<Design, Error> {
        if let Some(mistake) = &self.mistake {
            return Err(Error::new(Code::BadArgument, mistake));
        }
        Loader::new()
            .text(
                "built.v",
                &format!(
                    "module built(\n  {}\n);\n{}endmodule\n",
                    self.ports.join(",\n  "),
                    self.body
                ),
            )
            .load()
    }
}
