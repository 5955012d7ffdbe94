//! Limits on what is read and elaborated, so that no input can exhaust the machine.
//!
//! Each has a default, which the user can change with `--limit NAME=N`.

use super::{Code, Diagnostic};
use crate::source::Span;
use crate::support::memory;

/// Something about a design that is limited.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SizeLimit {
    /// The bits in one net or expression.
    Width,
    /// The nesting of instances, generate blocks, selects and macros.
    Depth,
    /// The gates and net bits in the flattened design.
    Size,
    /// The turns of all generate loops together.
    Iterations,
    /// The tokens that macros and included files add.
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

    /// The name that `--limit` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Width => "width",
            Self::Depth => "depth",
            Self::Size => "size",
            Self::Iterations => "iterations",
            Self::Expansion => "expansion",
        }
    }

    /// The most that the limit can be raised to, which 32-bit indices and the stack decide.
    pub fn highest(self) -> usize {
        match self {
            Self::Width => 1 << 26,
            Self::Depth => 100_000,
            Self::Size | Self::Iterations | Self::Expansion => 1 << 30,
        }
    }
}

/// The value in force for each [`SizeLimit`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct SizeLimits {
    width: usize,
    depth: usize,
    size: usize,
    iterations: usize,
    expansion: usize,
}

impl Default for SizeLimits {
    fn default() -> Self {
        Self {
            width: 1 << 20,
            depth: 2_000,
            size: 48_000_000,
            iterations: 1_000_000,
            expansion: 20_000_000,
        }
    }
}

impl SizeLimits {
    #[inline]
    pub fn get(&self, limit: SizeLimit) -> usize {
        match limit {
            SizeLimit::Width => self.width,
            SizeLimit::Depth => self.depth,
            SizeLimit::Size => self.size,
            SizeLimit::Iterations => self.iterations,
            SizeLimit::Expansion => self.expansion,
        }
    }

    /// Changes a limit, though never to more than its [highest](SizeLimit::highest) value.
    pub fn set(&mut self, limit: SizeLimit, value: usize) {
        let value = value.min(limit.highest());
        match limit {
            SizeLimit::Width => self.width = value,
            SizeLimit::Depth => self.depth = value,
            SizeLimit::Size => self.size = value,
            SizeLimit::Iterations => self.iterations = value,
            SizeLimit::Expansion => self.expansion = value,
        }
    }

    /// Whether one statement or line may have this many tokens. The parser may take hundreds of bytes
    /// for each, so the limit is lower where there is little memory.
    pub fn allows_statement_of(&self, tokens: usize) -> bool {
        const ALWAYS_ALLOWED: usize = 1 << 20;
        const AMPLE_MEGABYTES: u64 = 12_000;

        tokens <= ALWAYS_ALLOWED || {
            let megabytes = (memory::total() as u64 >> 20).min(AMPLE_MEGABYTES);
            tokens as u64 <= self.size as u64 / 2 * megabytes / AMPLE_MEGABYTES
        }
    }

    /// The error for a statement that is not allowed, at the token where that shows.
    pub fn statement_too_long(span: Span) -> Diagnostic {
        Diagnostic::new(
            Code::LimitExceeded,
            "this statement goes on for millions of tokens",
        )
        .label(span, "gatesat stops reading here")
        .help("split it up; or, if there is the memory, raise the limit with `--limit size=N`")
    }

    /// The error for a design that passes a limit at `span`.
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

        let name = limit.name();
        let mut help = format!("if that is intended, raise the limit with `--limit {name}=N`");
        if limit == SizeLimit::Iterations {
            help = format!("check which way the loop steps; {help}");
        }

        Diagnostic::new(Code::LimitExceeded, message)
            .label(span, "the limit is passed here")
            .help(help)
    }
}
