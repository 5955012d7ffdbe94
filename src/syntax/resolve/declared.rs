//! The names that each item declares, and the scopes that they are declared in.

use crate::source::{Sources, Span};
use crate::support::names::Symbol;
use crate::syntax::{
    Block, Direction, ExprId, GateKind, Generate, Instance, Item, Module, Name, Provenance,
    Statement, Subroutine, Tree,
};

/// What a name is declared as.
#[derive(Clone, Copy)]
pub(crate) enum Meaning<'a> {
    Module(&'a Module),
    /// A net, which has a direction if it is a port.
    Net(Option<Direction>),
    /// A port that the header makes of other nets, as in `.low(a[3:0])`.
    PortExpression(Option<ExprId>),
    Parameter,
    Genvar,
    Gate(GateKind),
    Instance(&'a Instance),
    /// A generate block.
    Block(&'a Block),
    /// A block of statements.
    NamedBlock(&'a Block),
    Subroutine(&'a Subroutine),
    Type,
}

/// A name where it is declared.
#[derive(Clone, Copy)]
pub(crate) struct Declared<'a> {
    pub name: Name,
    pub meaning: Meaning<'a>,
}

impl Tree {
    /// Where the module of this name is in `modules`. The design's own hide a library's, and an
    /// earlier one hides a later.
    pub fn module_index(&self, symbol: Symbol) -> Option<usize> {
        (0..self.modules.len())
            .filter(|&index| self.modules[index].name.symbol == symbol)
            .min_by_key(|&index| self.modules[index].provenance == Provenance::Library)
    }

    /// The names that the item adds to the scope that it stands in.
    pub fn declared_by<'a>(&'a self, item: &'a Item) -> impl Iterator<Item = Declared<'a>> {
        let mut declared = Vec::new();
        let mut declare = |name: Name, meaning| {
            if name.symbol != Symbol::NONE {
                declared.push(Declared { name, meaning });
            }
        };

        match item {
            Item::Declaration(declaration) => {
                for net in &declaration.nets {
                    declare(net.name, Meaning::Net(declaration.direction));
                }
            }
            Item::Parameter(parameter) => declare(parameter.name, Meaning::Parameter),
            &Item::Subroutine(id) => declare(self[id].name, Meaning::Subroutine(&self[id])),
            Item::TypeName(name) => declare(*name, Meaning::Type),
            Item::Process(process) => {
                for statement in self.statements_in(process.body) {
                    if let &Statement::Scoped { scope, .. } = statement
                        && let Some(label) = self[scope].label
                    {
                        declare(label, Meaning::NamedBlock(&self[scope]));
                    }
                }
            }
            Item::Genvar(name) => declare(*name, Meaning::Genvar),
            Item::Gate(gate) => declare(gate.name, Meaning::Gate(gate.kind)),
            Item::Instance(instance) => declare(instance.name, Meaning::Instance(instance)),
            Item::Generate(generate) => {
                for block in generate.blocks() {
                    if let Some(label) = self[block].label {
                        declare(label, Meaning::Block(&self[block]));
                    }
                }
                if let Generate::For(header, _) = **generate
                    && header.declares
                {
                    declare(header.variable, Meaning::Genvar);
                }
            }
            _ => {}
        }
        declared.into_iter()
    }

    /// The blocks that hold the span, innermost first. A block's label is outside it.
    pub fn blocks_around(&self, span: Span, sources: &Sources) -> Vec<&Block> {
        let is_around = |block: &&Block| {
            sources.contains(block.span, span) && block.label.is_none_or(|label| label.span != span)
        };
        self.blocks().iter().filter(is_around).collect()
    }
}
