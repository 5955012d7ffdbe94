//! Making a design from gates, without a file.
//!
//! The builder writes Verilog and loads it, so that a built design is checked and questioned like
//! any other.

use std::sync::atomic::{AtomicU64, Ordering};

use super::design::Design;
use super::loader::Loader;
use crate::diagnostic::{Code, Error};
use crate::syntax::verilog_identifier;

/// One bit in a [`Builder`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Signal {
    /// The id of the builder that made it.
    builder: u64,
    /// Its wire is named `$` and this number.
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
    /// No other builder of this process has the same.
    id: u64,
    /// The declaration of each port, as in `input a`.
    ports: Vec<String>,
    /// The module's statements.
    body: String,
    /// How many signals have been made.
    signals: usize,
    /// The first misuse. It waits for `build`, so that adding a gate need not return an error.
    mistake: Option<String>,
}

impl Default for Builder {
    fn default() -> Self {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        Self {
            id: NEXT_ID.fetch_add(1, Ordering::Relaxed),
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

    /// Adds an input. Those named `a[0]`, `a[1]`, ... are the bus `a` in a question.
    pub fn input(&mut self, name: &str) -> Signal {
        let name = self.declare_port("input", name);
        self.define_wire(&name)
    }

    /// Adds an output.
    pub fn output(&mut self, name: &str, value: Signal) {
        let name = self.declare_port("output", name);
        let value = self.net_name(value);
        self.body += &format!("  assign {name} = {value};\n");
    }

    /// 0 or 1.
    pub fn constant(&mut self, value: bool) -> Signal {
        self.define_wire(if value { "1'b1" } else { "1'b0" })
    }

    /// Adds a NOT gate.
    pub fn not(&mut self, a: Signal) -> Signal {
        let value = format!("~{}", self.net_name(a));
        self.define_wire(&value)
    }

    /// Adds an AND gate.
    pub fn and(&mut self, a: Signal, b: Signal) -> Signal {
        self.binary_gate(a, '&', b)
    }

    /// Adds an OR gate.
    pub fn or(&mut self, a: Signal, b: Signal) -> Signal {
        self.binary_gate(a, '|', b)
    }

    /// Adds an XOR gate.
    pub fn xor(&mut self, a: Signal, b: Signal) -> Signal {
        self.binary_gate(a, '^', b)
    }

    /// Fails if a port's name is malformed or used twice, or a signal is another builder's.
    pub fn build(&self) -> Result<Design, Error> {
        if let Some(mistake) = &self.mistake {
            return Err(Error::new(Code::BadArgument, mistake));
        }

        let ports = self.ports.join(",\n  ");
        let verilog = format!("module built(\n  {ports}\n);\n{}endmodule\n", self.body);
        Loader::new().text("built.v", &verilog).load()
    }

    /// Returns the port's name as a Verilog identifier.
    fn declare_port(&mut self, direction: &str, name: &str) -> String {
        if name.is_empty() || name.starts_with('$') || name.contains(char::is_whitespace) {
            self.mistake.get_or_insert(format!(
                "the port name `{name}` is empty, starts with `$` or has white space"
            ));
        }

        let identifier = verilog_identifier(name);
        self.ports.push(format!("{direction} {identifier}"));
        identifier.into()
    }

    fn binary_gate(&mut self, a: Signal, operator: char, b: Signal) -> Signal {
        let value = format!("{} {operator} {}", self.net_name(a), self.net_name(b));
        self.define_wire(&value)
    }

    /// Makes a signal whose value is this Verilog expression.
    fn define_wire(&mut self, value: &str) -> Signal {
        self.signals += 1;
        let signal = Signal {
            builder: self.id,
            number: self.signals,
        };

        let name = self.net_name(signal);
        self.body += &format!("  wire {name}= {value};\n");
        signal
    }

    /// The signal's wire as an escaped identifier, which ends in a space.
    fn net_name(&mut self, signal: Signal) -> String {
        if signal.builder != self.id {
            self.mistake
                .get_or_insert("a signal of another builder is used".into());
        }
        format!("\\${} ", signal.number)
    }
}
