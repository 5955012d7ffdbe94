//! A module and its header.

use rustc_hash::FxHashSet;

use super::{Declaration, Declarator, Direction, ExprId, Item, Name, NetKind, Range};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::support::names::Symbol;

/// Whose a module is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Provenance {
    /// From the files that the user asks about.
    Design,
    /// From `--lib`, or built in. It is never the top, and never warned about.
    Library,
}

/// A Verilog module or primitive, or what stands for one in another format.
#[derive(Clone, Debug)]
pub(crate) struct Module {
    pub name: Name,
    /// All of its text.
    pub span: Span,
    pub ports: Vec<Port>,
    /// Its body, after the parameters and declarations of an ANSI header.
    pub items: Vec<Item>,
    pub delayed_nets: Vec<DelayedNet>,
    /// What a format other than Verilog says of its flip-flops beyond their `always` blocks.
    pub declared_states: Vec<DeclaredState>,
    pub provenance: Provenance,
    /// Whether it is a user-defined primitive.
    pub is_primitive: bool,
    /// Whether its file says that its inside is not to be looked at, or gives it no function.
    pub is_marked_black_box: bool,
    /// The ports that its format declares to be for power and ground.
    pub power_pins: Vec<Symbol>,
    pub is_verilog: bool,
    /// Whether its format leaves ports without an order, so that they must be connected by name.
    pub has_unordered_ports: bool,
    /// Whether recovery met procedural code in it that is more than a plain flip-flop.
    pub has_unread_behaviour: bool,
    /// Whether its file names another module as the top.
    pub is_subordinate: bool,
    /// Whether syntax errors left so little of it that further messages would be noise.
    pub is_damaged: bool,
    /// The names in items that could not be read. Nothing is known of their declarations or
    /// drivers, so later checks say nothing about them, and one mistake gives one error.
    pub poisoned: FxHashSet<Symbol>,
    pub misreading: Misreading,
    /// The names in those of its `initial` blocks that are not parsed. Their first values are in doubt.
    pub named_in_initial: FxHashSet<Symbol>,
    /// What was found in reading it. These are shown only if the module matters to the design.
    pub diagnostics: Vec<Diagnostic>,
}

impl Module {
    /// An empty Verilog module.
    pub fn new(name: Name, provenance: Provenance) -> Self {
        Self {
            name,
            span: name.span,
            ports: Vec::new(),
            items: Vec::new(),
            delayed_nets: Vec::new(),
            declared_states: Vec::new(),
            provenance,
            is_primitive: false,
            is_marked_black_box: false,
            power_pins: Vec::new(),
            is_verilog: true,
            has_unordered_ports: false,
            is_subordinate: false,
            has_unread_behaviour: false,
            is_damaged: false,
            poisoned: FxHashSet::default(),
            misreading: Misreading::default(),
            named_in_initial: FxHashSet::default(),
            diagnostics: Vec::new(),
        }
    }

    /// Whether it has nothing but declarations, and none of those gives a value to anything but an
    /// input or an inner supply.
    pub fn is_empty(&self) -> bool {
        let is_port = |net: &Declarator| {
            self.ports
                .iter()
                .any(|port| port.name.symbol == net.name.symbol)
        };
        let is_inert = |declaration: &Declaration| match declaration.kind {
            _ if declaration.direction == Some(Direction::Input) => true,
            Some(NetKind::Supply(_) | NetKind::PulledDown | NetKind::PulledUp) => {
                !declaration.nets.iter().any(is_port)
            }
            _ => declaration.nets.iter().all(|net| net.value.is_none()),
        };

        let has_only_declarations = self.items.iter().all(|item| {
            matches!(
                item,
                Item::Parameter(_) | Item::Genvar(_) | Item::Declaration(_)
            )
        });
        has_only_declarations
            && !self.is_damaged
            && self.poisoned.is_empty()
            && self.items.iter().all(|item| match item {
                Item::Declaration(declaration) => is_inert(declaration),
                _ => true,
            })
    }
}

/// What a syntax error has turned out to spoil, now that its cause is known. It keeps later checks
/// quiet in a module that has that error, and bears on nothing else.
#[derive(Clone, Debug, Default)]
pub(crate) struct Misreading {
    /// Whether the module's structure is not the one that was meant.
    pub is_whole: bool,
    /// The names on the lines of the mistakes.
    pub names: FxHashSet<Symbol>,
}

/// An entry of a module's header. `a` is short for `.a(a)`, and `{a, b}` is anonymous.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Port {
    /// What instances call it.
    pub name: Name,
    /// What it is joined to inside the module, if anything.
    pub nets: Option<ExprId>,
    /// The range of a port that joins scalars, if its format gives one.
    pub range: Option<Range>,
}

/// The net of a flip-flop or latch, with what BLIF or AIGER declares of it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DeclaredState {
    pub net: Symbol,
    pub initial: Option<bool>,
    /// Whether it is a latch whose control is not named.
    pub is_uncontrolled_latch: bool,
}

/// A net that a timing check drives with a copy of a signal.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DelayedNet {
    pub net: Terminal,
    pub signal: Terminal,
}

/// A net or one bit of it, as a timing check names it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Terminal {
    pub name: Name,
    pub index: Option<i64>,
}
