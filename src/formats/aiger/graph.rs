//! The contents of an AIGER file, still in the file's own terms.

use rustc_hash::FxHashMap;

use crate::source::Span;

/// Twice the number of a variable, plus 1 if it is negated. Variable 0 is the constant 0.
pub(super) type Literal = u32;

/// The sections of a file. Each entry has the span of its line.
pub(super) struct Graph<'t> {
    pub inputs: Vec<Terminal>,
    pub latches: Vec<Latch>,
    pub outputs: Vec<Terminal>,
    /// Conditions that a model checker should show to be unreachable.
    pub bad_states: Vec<Terminal>,
    /// Conditions that a model checker should assume.
    pub constraints: Vec<Terminal>,
    pub gates: Vec<AndGate>,
    pub symbols: SymbolTable<'t>,
}

/// The names that the file gives. Each is a slice of its text.
pub(super) type SymbolTable<'t> = FxHashMap<PortId, &'t str>;

/// An input, output, bad state or constraint.
pub(super) struct Terminal {
    pub literal: Literal,
    pub span: Span,
}

/// A flip-flop.
pub(super) struct Latch {
    pub literal: Literal,
    pub next: Literal,
    /// 0, 1, or the latch's own literal if it may start with either value.
    pub initial: Literal,
    pub span: Span,
}

/// The definition of `literal` as `left & right`.
pub(super) struct AndGate {
    pub literal: Literal,
    pub left: Literal,
    pub right: Literal,
    pub span: Span,
}

/// Something that can have a name, known by its section and its position there.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct PortId {
    pub kind: PortKind,
    pub position: usize,
}

/// The sections whose entries can have names.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum PortKind {
    Input,
    Latch,
    Output,
    BadState,
    Constraint,
}

impl PortKind {
    pub const ALL: [Self; 5] = [
        Self::Input,
        Self::Latch,
        Self::Output,
        Self::BadState,
        Self::Constraint,
    ];

    /// The letter that stands for the section in the symbol table.
    pub fn letter(self) -> char {
        match self {
            Self::Input => 'i',
            Self::Latch => 'l',
            Self::Output => 'o',
            Self::BadState => 'b',
            Self::Constraint => 'c',
        }
    }
}
