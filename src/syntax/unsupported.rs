//! Verilog that is outside the language, and what to do about each kind.

use super::Name;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Sources;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Construct {
    Behaviour,
    /// Harmless beside a flip-flop, whose every state is covered.
    Initial,
    Subroutine,
    TriState,
    ResolvedNet,
    Defparam,
    SystemVerilog,
    SequentialTable,
    /// A library cell that its file describes in a way that is not understood.
    Cell,
    /// Read and ignored.
    Timing,
}

impl Construct {
    /// Whether a module with this in it is a model or a test bench, not a netlist.
    pub fn is_behavioural(self) -> bool {
        matches!(
            self,
            Self::Behaviour | Self::Initial | Self::Subroutine | Self::SystemVerilog
        )
    }

    /// `word` is the keyword that starts the construct, or for a cell, the reason.
    pub fn refuse(self, word: &str, at: Name, module: &str, sources: &Sources) -> Diagnostic {
        let file = sources
            .place(at.span)
            .map_or("design.v", |place| &sources[place.file].name);
        let is_plain = |text: &str| {
            text.chars()
                .all(|c| c.is_alphanumeric() || "_./-".contains(c))
        };
        // The user may paste this into a shell.
        let file = if is_plain(file) { file } else { "design.v" };
        let module = if is_plain(module) { module } else { "top" };
        let synthesise = format!(
            "make a netlist of it first: yosys -p 'read_verilog -sv {file}; synth -flatten -top {module}; \
             write_verilog -noexpr netlist.v'"
        );
        let (what, help) = match self {
            Self::Behaviour | Self::Initial | Self::Timing => ("is behavioural code, not a netlist", synthesise),
            Self::Subroutine => ("declares a subroutine, which a netlist does not have", synthesise),
            Self::SystemVerilog => ("is SystemVerilog beyond what netlists use", synthesise),
            Self::TriState => (
                "is a tri-state or switch primitive, which two-valued logic cannot express",
                "choose among the drivers with a multiplexer: `assign y = enable ? a : b;`".into(),
            ),
            Self::ResolvedNet => (
                "resolves several drivers or none, which gatesat does not model",
                "declare a `wire`, and combine its drivers with a gate".into(),
            ),
            Self::Defparam => {
                ("is not supported", "set the parameter on the instance: `adder #(.WIDTH(8)) u (...);`".into())
            }
            Self::SequentialTable => (
                "describes a sequential primitive, which is not supported",
                "write the flip-flop as `always @(posedge clock) q <= d;`, or use the cell's Liberty file".into(),
            ),
            Self::Cell => (
                "is not understood, so the cell cannot be used",
                "give the cell a Verilog model, in an earlier `--lib`".into(),
            ),
        };
        let code = if matches!(self, Self::TriState | Self::ResolvedNet) {
            Code::TriState
        } else {
            Code::Unsupported
        };
        let diagnostic = Diagnostic::new(code, format!("`{word}` {what}"))
            .label(at.span, "gatesat cannot read this")
            .help(help);
        match word {
            "always" | "always_ff" => {
                diagnostic.note("a flip-flop is read: `always @(posedge clock)` with `if` and `<=`")
            }
            _ => diagnostic,
        }
    }
}
