//! Limits on what is read and elaborated, so that no input can exhaust the machine.

use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SizeLimit {
    /// Bits in one net or expression.
    Width,
    /// Instances, generate blocks, selects and macros inside one another.
    Depth,
    /// Gates and net bits in the flattened design.
    Size,
    /// Turns of all generate loops together.
    Iterations,
    /// Tokens that macros and included files add.
    Expansion,
}

impl SizeLimit {
    pub const ALL: [Self; 5] = [
        Self::Width,
        Self::Depth,
        Self::Size,
        Self::Iterations,
        Self::Expansion,
    ];

    /// The name, the default, and the most that 32-bit indices and the stack allow.
    fn facts(self) -> (&'static str, usize, usize) {
        match self {
            Self::Width => ("width", 1 << 20, 1 << 26),
            Self::Depth => ("depth", 2_000, 100_000),
            Self::Size => ("size", 48_000_000, 1 << 30),
            Self::Iterations => ("iterations", 1_000_000, 1 << 30),
            Self::Expansion => ("expansion", 20_000_000, 1 << 30),
        }
    }

    pub fn name(self) -> &'static str {
        self.facts().0
    }

    pub fn highest(self) -> usize {
        self.facts().2
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct SizeLimits([usize; SizeLimit::ALL.len()]);

impl Default for SizeLimits {
    fn default() -> Self {
        Self(SizeLimit::ALL.map(|limit| limit.facts().1))
    }
}

impl SizeLimits {
    pub fn get(&self, limit: SizeLimit) -> usize {
        self.0[limit as usize]
    }

    pub fn set(&mut self, limit: SizeLimit, value: usize) {
        self.0[limit as usize] = value.min(limit.highest());
    }

    pub fn exceeded(&self, limit: SizeLimit, span: Span) -> Diagnostic {
        let most = self.get(limit);
        let message = match limit {
            SizeLimit::Width => format!("this is more than {most} bits wide"),
            SizeLimit::Depth => format!("this is nested more than {most} deep"),
            SizeLimit::Size => {
                format!("the design grows past the size limit of {most} gates and net bits")
            }
            SizeLimit::Iterations => format!("the generate loops run more than {most} times"),
            SizeLimit::Expansion => {
                format!("macros and included files expand to more than {most} tokens")
            }
        };
        let doubt = if limit == SizeLimit::Iterations {
            "check which way the loop steps; "
        } else {
            ""
        };
        Diagnostic::new(Code::LimitExceeded, message)
            .label(span, "the limit is passed here")
            .help(format!(
                "{doubt}if that is intended, raise the limit with `--limit {}=N`",
                limit.name()
            ))
    }
}
