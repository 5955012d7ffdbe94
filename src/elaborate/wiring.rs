//! The second pass over a module, which hands each item to the code that lowers its kind.

use std::ops::Range;

use super::body::{Connections, Ports};
use super::instance::connect_instance;
use super::lower::{
    Lowerer, Storage, lower_assignment, lower_declaration, lower_gate, lower_process,
    lower_state_table, lower_table,
};
use crate::circuit::ScopeId;
use crate::diagnostic::Reported;
use crate::syntax::{Item, Process, Statement};

/// What the second pass makes, apart from cells.
#[derive(Default)]
pub(crate) struct Wiring {
    pub connections: Connections,
    pub storage: Storage,
}

/// Wires the items of every scope. All names but those of implicit nets must be declared.
pub(crate) fn wire_module(mut lowerer: Lowerer, ports: &Ports) -> Wiring {
    let layout = &lowerer.scopes.layout;
    let scope_count = layout.scopes.len();
    let mut wiring = Wiring {
        connections: Connections::for_children(layout.children.len()),
        storage: Storage::default(),
    };

    for scope in 0..scope_count {
        lowerer.scope = ScopeId::new(scope);
        wiring.wire_scope(&mut lowerer, ports);
    }
    wiring
}

impl Wiring {
    fn wire_scope(&mut self, lowerer: &mut Lowerer, ports: &Ports) {
        // A block's own implicit net would not be missed if one further out had its name.
        if lowerer.scopes.has_implicit_nets_around_blocks() {
            lowerer.declarer().declare_implicit_nets();
        }

        let mut instances = lowerer.scopes.take_instances(lowerer.scope).into_iter();

        for item in lowerer.scopes.items(lowerer.scope) {
            let outcome = self.wire_item(lowerer, item, ports, &mut instances);
            if lowerer.reporter.budget.is_exhausted() {
                return;
            }
            if outcome.is_err() {
                let exprs = lowerer.context.tree.wiring(item);
                lowerer.reporter.poison_names_in(exprs);

                // The tasks that it calls may have assigned anything.
                if let Item::Process(process) = item
                    && calls_task(lowerer, process)
                {
                    lowerer.reporter.mark_partial();
                }
            }
        }
    }

    /// `instances` gives the children of each instance of the scope in turn.
    #[inline]
    fn wire_item(
        &mut self,
        lowerer: &mut Lowerer,
        item: &Item,
        ports: &Ports,
        instances: &mut impl Iterator<Item = Result<Range<usize>, Reported>>,
    ) -> Result<(), Reported> {
        match item {
            Item::Gate(gate) => lower_gate(lowerer, gate),
            &Item::Assign {
                target,
                value,
                strengths,
            } => lower_assignment(lowerer, target, value, strengths),
            Item::Declaration(declaration) => lower_declaration(lowerer, declaration),
            Item::Instance(instance) => {
                // The list is short if the first pass ran into a limit.
                let children = instances.next().unwrap_or(Err(Reported))?;
                connect_instance(lowerer, &mut self.connections, instance, children)
            }
            Item::Process(process) => lower_process(lowerer, &mut self.storage, process),
            &Item::Table(table) => lower_table(lowerer, &mut self.storage.registers, ports, table),
            Item::StateTable(table) => {
                lower_state_table(lowerer, &mut self.storage.registers, table)
            }
            Item::Parameter(_)
            | Item::Subroutine(_)
            | Item::TypeName(_)
            | Item::Defparam { .. }
            | Item::Genvar(_)
            | Item::Generate(_)
            | Item::Unsupported(..) => Ok(()),
        }
    }
}

fn calls_task(lowerer: &Lowerer, process: &Process) -> bool {
    let mut statements = lowerer.context.tree.statements_in(process.body);
    statements.any(|statement| matches!(statement, Statement::Call { .. }))
}
