//! What a module holds: declarations, gates, instances and generate constructs.

use super::{BlockId, ExprId, GateKind, List, Name, Process, StateTable, Strengths, SubroutineId};
use crate::source::Span;
use crate::syntax::Construct;

/// One member of a module or of a generate block.
///
/// A large netlist is nearly all gates, so the other large variants are boxed to keep this small.
#[derive(Clone, Debug)]
pub(crate) enum Item {
    Declaration(Box<Declaration>),
    Parameter(Box<Parameter>),
    /// Sets a parameter further down the hierarchy.
    Defparam {
        target: ExprId,
        value: ExprId,
    },
    Genvar(Name),
    Gate(Gate),
    /// A continuous assignment.
    Assign {
        target: ExprId,
        value: ExprId,
        strengths: Strengths,
    },
    Instance(Box<Instance>),
    Generate(Box<Generate>),
    Process(Box<Process>),
    Subroutine(SubroutineId),
    /// A `typedef`. The parser spells the type out wherever it is used, so only its name is left.
    TypeName(Name),
    /// A primitive's table. The name's text is the rows, each ending in `;`, without spaces.
    Table(Name),
    StateTable(Box<StateTable>),
    /// Something outside the language, with the word that starts it. It is an error only if the
    /// design uses the module.
    Unsupported(Construct, Name),
}

/// The direction of a port.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Input,
    Output,
    Inout,
}

impl Direction {
    pub fn name(self) -> &'static str {
        match self {
            Self::Input => "input",
            Self::Output => "output",
            Self::Inout => "inout",
        }
    }
}

/// The keyword that declares a net or variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NetKind {
    /// `wire`, `tri` or `uwire`. A value in the declaration drives it.
    Wire,
    /// A value in the declaration is only an initial one.
    Reg,
    /// `logic`, `integer` or a named type. A value in the declaration is only an initial one.
    Logic,
    /// The same for `bit`, `int` and the other types that cannot hold an `x`.
    TwoState,
    /// `tri0`, which has a pull-down.
    PulledDown,
    /// `tri1`, which has a pull-up.
    PulledUp,
    /// `wand` or `triand`, on which a 0 wins over a 1 of its strength.
    WiredAnd,
    /// `wor` or `trior`, on which a 1 wins.
    WiredOr,
    /// `supply0` or `supply1`, with its value.
    Supply(bool),
}

impl NetKind {
    pub fn is_variable(self) -> bool {
        matches!(self, Self::Reg | Self::Logic | Self::TwoState)
    }
}

/// `[msb:lsb]`
#[derive(Clone, Copy, Debug)]
pub(crate) struct Range {
    pub msb: ExprId,
    pub lsb: ExprId,
}

/// The sign and the shape of a value, as in `signed [3:0][7:0]`.
#[derive(Clone, Debug, Default)]
pub(crate) struct DataType {
    pub signed: bool,
    pub is_two_state: bool,
    /// Outermost first. A scalar has none.
    pub ranges: Vec<Range>,
}

impl DataType {
    /// This type, after the keyword of a kind of net.
    pub fn of_kind(mut self: Box<Self>, kind: Option<NetKind>) -> Box<Self> {
        self.is_two_state = kind == Some(NetKind::TwoState);
        self
    }
}

/// Ports or nets of one type, such as `output reg [3:0] a, b`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Declaration {
    pub direction: Option<Direction>,
    pub kind: Option<NetKind>,
    /// Those of the values in it.
    pub strengths: Strengths,
    pub signed: bool,
    pub range: Option<Range>,
    /// The two bounds of each further range before that one, which make it a packed array.
    pub packed: List,
    pub nets: Vec<Declarator>,
}

impl Declaration {
    pub fn is_variable(&self) -> bool {
        self.kind.is_some_and(NetKind::is_variable)
    }
}

/// One name in a declaration, with what follows it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Declarator {
    pub name: Name,
    /// The two bounds of each dimension of an array.
    pub dimensions: List,
    pub value: Option<ExprId>,
}

impl From<Name> for Declarator {
    fn from(name: Name) -> Self {
        Self {
            name,
            dimensions: List::default(),
            value: None,
        }
    }
}

/// All that comes before a parameter's name. Without a range or type, it takes its value's.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ParameterType {
    /// Whether it is a `localparam`, which no instance may set.
    pub is_local: bool,
    /// Whether it is a `logic` or `bit`, which without a range has one bit.
    pub is_logic: bool,

    pub is_real: bool,
    pub signed: bool,
    pub range: Option<Range>,
}

/// A parameter and its default value.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Parameter {
    pub name: Name,
    pub kind: ParameterType,
    pub value: ExprId,
}

/// An instance of a gate primitive.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Gate {
    pub kind: GateKind,
    pub strengths: Strengths,
    /// It may be [anonymous](Name::anonymous).
    pub name: Name,
    /// Makes it an array of gates.
    pub range: Option<Range>,
    pub terminals: List,
    pub span: Span,
}

/// An instance of a module or of a user-defined primitive.
#[derive(Clone, Debug)]
pub(crate) struct Instance {
    pub module: Name,
    /// Values for the module's parameters.
    pub overrides: Vec<Connection>,
    /// It may be [anonymous](Name::anonymous).
    pub name: Name,
    /// Makes it an array of instances.
    pub range: Option<Range>,
    pub connections: Vec<Connection>,
}

/// What an instance gives one port or parameter.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Connection {
    pub to: Selector,
    /// `None` leaves it open.
    pub value: Option<ExprId>,
    pub span: Span,
}

/// How a connection says which port or parameter it is for.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Selector {
    Position,
    Name(Name),
    /// `.*`, which joins each remaining port to the net of its name.
    Rest,
}

/// The items that a generate construct chooses or repeats, or that procedural code declares.
#[derive(Clone, Debug)]
pub(crate) struct Block {
    pub label: Option<Name>,
    pub items: Vec<Item>,
    /// Whether it is written without `begin` and `end`.
    pub is_bare: bool,
    pub span: Span,
}

/// A generate construct.
#[derive(Clone, Debug)]
pub(crate) enum Generate {
    Block(BlockId),
    For(Loop, BlockId),
    If {
        condition: ExprId,
        then: BlockId,
        otherwise: Option<BlockId>,
    },
    Case {
        subject: ExprId,
        arms: Vec<CaseArm>,
    },
}

impl Generate {
    /// Every block that it could choose.
    pub fn blocks(&self) -> Vec<BlockId> {
        match *self {
            Self::Block(block) | Self::For(_, block) => vec![block],
            Self::If {
                then, otherwise, ..
            } => std::iter::once(then).chain(otherwise).collect(),
            Self::Case { ref arms, .. } => arms.iter().map(|arm| arm.block).collect(),
        }
    }
}

/// One arm of a generate `case`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CaseArm {
    /// Empty for the default.
    pub labels: List,
    pub block: BlockId,
}

/// `for (variable = start; condition; stepped = next)`
#[derive(Clone, Copy, Debug)]
pub(crate) struct Loop {
    /// Whether the header declares the variable, with the word `genvar`.
    pub declares: bool,
    pub variable: Name,
    pub start: ExprId,
    pub condition: ExprId,
    pub stepped: Name,
    pub next: ExprId,
}
