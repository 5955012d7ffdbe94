//! What is known of each named thing in a module.

use rustc_hash::FxHashMap;

use super::entities::{Entities, NetId, ObjectId};
use super::parameter_text::{constant_text, digits_text};
use crate::circuit::{Bounds, ScopeId};
use crate::elaborate::cells::Constant;
use crate::source::Span;
use crate::syntax::{Direction, Logic, NetKind, SubroutineId};

/// The names of a module. It is kept with the finished body, for paths such as `u1.carry`.
#[derive(Debug)]
pub(crate) struct SymbolTable {
    pub entities: Entities,
    pub(super) objects: Vec<Object>,
    /// One for each of the layout's nets.
    pub net_facts: Vec<NetFacts>,
}

/// How a net is declared and used. Its name and its shape are in the layout.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct NetFacts {
    pub direction: Option<Direction>,
    pub kind: Option<NetKind>,
    pub signed: bool,
    /// It has been declared as a `wire` or the like, and not only by a direction.
    pub is_declared_as_net: bool,
    /// It is not declared, and a use of its name made it.
    pub is_implicit: bool,
    pub is_in_header: bool,
    pub is_read: bool,
    /// Procedural code reads the value that it has just given to it, which is not a read of the net.
    pub is_read_in_block: bool,
    /// It belongs to a function or task, and has a value only during a call.
    pub is_local: bool,
    /// How many of its dimensions, from the innermost, are written before its name.
    pub packed_dimensions: u8,
    /// It is connected to a power pin, or is a supply or a pulled net. None of that reads it.
    pub feeds_power: bool,
    /// If nothing reads it, that is likely on purpose.
    pub is_spare: bool,
    /// Its declaration gives it a value that depends on nets, which a variable does not follow.
    pub has_ignored_value: bool,
    /// A statement that names it failed, so its drivers and readers are not all known.
    pub is_poisoned: bool,
}

/// A named thing that is not a net.
#[derive(Debug)]
pub(crate) struct Object {
    pub kind: ObjectKind,
    /// Its name, where it is declared.
    pub span: Span,
}

/// What an object is, with what a use of its name needs to know.
#[derive(Debug)]
pub(crate) enum ObjectKind {
    /// A parameter, or a genvar inside its loop.
    Constant {
        value: Constant,
        bounds: Bounds,
    },
    /// A parameter with an `x` or `z` in it, such as a pattern for `casez`.
    PartlyKnown {
        digits: Vec<Logic>,
        bounds: Bounds,
        signed: bool,
    },

    /// A parameter with a real value, which is fine for a delay but not for logic. Only a text is kept.
    UnusableParameter(String),
    /// A genvar outside its loop, where it has no value.
    Genvar,
    /// A generate block.
    Block(ScopeId),
    /// A generate loop, with the block for each value of its genvar.
    Loop(FxHashMap<i64, ScopeId>),
    /// An instance, or with bounds an array of them, whose children follow one another.
    Instance {
        first_child: usize,
        bounds: Option<Bounds>,
    },
    Gate,
    Subroutine(SubroutineId),

    /// An instance of a module that no file defines.
    Undefined,

    /// Something whose declaration has an error.
    Faulty,
}

impl ObjectKind {
    /// The value of a parameter, as text that is the same for equal values.
    pub fn parameter_text(&self) -> Option<String> {
        match self {
            Self::Constant { value, .. } => Some(constant_text(value)),
            Self::PartlyKnown { digits, .. } => Some(digits_text(digits)),
            Self::UnusableParameter(text) => Some(text.clone()),
            _ => None,
        }
    }
}

impl SymbolTable {
    pub(super) fn new(entities: Entities) -> Self {
        Self {
            entities,
            objects: Vec::new(),
            net_facts: Vec::new(),
        }
    }

    pub fn object(&self, id: ObjectId) -> &Object {
        &self.objects[id.index()]
    }

    /// The objects whose name is declared at this span. Each turn of a loop makes one.
    pub fn objects_at(&self, name: Span) -> impl Iterator<Item = &Object> {
        self.objects
            .iter()
            .filter(move |object| object.span == name)
    }

    pub fn has_faulty_object(&self) -> bool {
        self.objects
            .iter()
            .any(|object| matches!(object.kind, ObjectKind::Faulty))
    }

    pub fn facts(&self, net: NetId) -> NetFacts {
        self.net_facts[net.index()]
    }

    pub fn facts_mut(&mut self, net: NetId) -> &mut NetFacts {
        &mut self.net_facts[net.index()]
    }

    /// Frees the map of names, once nothing more will be looked up.
    pub fn forget_names(&mut self) {
        self.entities = Entities::default();
    }
}
