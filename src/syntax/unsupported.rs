//! Verilog that is outside the language, and what to do about each kind.

use super::Name;
use crate::diagnostic::{Code, Diagnostic};

use crate::support::text::shell_word;

/// A kind of construct that is recognised, but not read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Construct {
    /// Procedural code that waits, or otherwise needs a simulator.
    Behaviour,
    /// An `initial` block with assertions, which is not parsed. It is harmless beside a flip-flop,
    /// whose every state is covered.
    Initial,
    /// A function or task that waits, or has real variables.
    Subroutine,
    /// A transistor, or a net that stores charge.
    Switch,
    SystemVerilog,

    /// A library cell that its file describes in a way that is not understood.
    Cell,
    /// `specify`, `specparam`, or an `initial` block that only waits and prints. As an item it is
    /// ignored, since it changes no value.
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

    /// The error for using it in `module`. `word` is the keyword that starts the construct, or
    /// for a cell, the reason.
    pub fn refuse(self, word: &str, at: Name, module: &str, synthesis_command: &str) -> Diagnostic {
        let code = match self {
            Self::Switch => Code::TriState,
            _ => Code::Unsupported,
        };
        let help = self
            .cure(module)
            .unwrap_or_else(|| format!("make a netlist of it first: {synthesis_command}"));

        let diagnostic = Diagnostic::new(code, format!("`{word}` {}", self.objection()))
            .label(at.span, "gatesat cannot read this")
            .help(help);

        if matches!(word, "always" | "always_ff") {
            return diagnostic
                .note("a block may wait only at its start, as in `always @*` or `always @(posedge clock)`");
        }
        diagnostic
    }

    /// The rest of a sentence that starts with the keyword.
    fn objection(self) -> &'static str {
        match self {
            Self::Behaviour | Self::Initial | Self::Timing => {
                "is code for a simulator, which describes no circuit"
            }
            Self::Subroutine => "has timing or real numbers, which no circuit has",
            Self::SystemVerilog => "is SystemVerilog beyond what gatesat reads",
            Self::Switch => "belongs to a model of transistors, and gatesat reads only gates",

            Self::Cell => "is not understood, so the cell cannot be used",
        }
    }

    /// What to do about it. `None` if only synthesis can help.
    pub fn cure(self, module: &str) -> Option<String> {
        match self {
            Self::SystemVerilog => None,
Self::Behaviour | Self::Initial | Self::Timing | Self::Subroutine => Some(
"if it is only for simulation, put it between `// synthesis translate_off` and \
                 `// synthesis translate_on`".into()),
            Self::Switch => Some(
                "write a switch as a tri-state gate, such as `bufif1 (y, a, enable);`, and declare \
                 its net as a `wire`".into(),
            ),
            Self::Cell => Some(format!(
                "give the cell another model in an earlier `--lib`, or leave its inside out with \
                 `--black-box {}`", shell_word(module))),
        }
    }
}
