//! Instances of modules that no file defines.
//!
//! Layout tools add taps, fills and their like, which have no function and which libraries often
//! lack. Such a cell is left out if it touches no logic, and that is known once the module is wired.

use super::definitions::Definitions;
use crate::circuit::ScopeId;
use crate::diagnostic::{Code, Diagnostic};
use crate::elaborate::cells::Cell;
use crate::elaborate::lower::Lowerer;
use crate::elaborate::scope::{Entity, ObjectKind, Scopes};
use crate::syntax::{Direction, Instance, Name, NetKind, Selector};

/// An instance without a module, and where it stands.
pub(crate) struct UndefinedInstance<'m> {
    pub instance: &'m Instance,
    pub scope: ScopeId,
    /// For a black box, each parameter that is set, as `NAME = value`.
    pub parameters: Vec<String>,
}

impl UndefinedInstance<'_> {
    /// The names in its connections.
    fn names(&self, lowerer: &Lowerer) -> Vec<Name> {
        let values = self
            .instance
            .connections
            .iter()
            .filter_map(|connection| connection.value);
        lowerer.context.tree.names_in(values.collect())
    }

    fn touches_logic(&self, lowerer: &Lowerer) -> bool {
        let mut connections = self.instance.connections.iter();
        let names = self.names(lowerer);

        connections.any(|connection| matches!(connection.to, Selector::Rest))
            || names
                .into_iter()
                .any(|name| is_logic(lowerer, self.scope, name))
    }
}

/// Gives a warning for each kind of cell that can be left out, and an error for each other kind.
pub(crate) fn check_undefined(
    lowerer: &mut Lowerer,
    definitions: &mut Definitions,
    instances: &[UndefinedInstance],
) {
    // Beside a cell that matters, one that is connected to anything may be feeding it.
    let any_matters = instances
        .iter()
        .any(|undefined| undefined.touches_logic(lowerer));

    for undefined in instances {
        let names = undefined.names(lowerer);
        let instance = undefined.instance;

        if any_matters && (!names.is_empty() || undefined.touches_logic(lowerer)) {
            let parent = lowerer.scopes.module;
            definitions.report_unknown(lowerer.context, lowerer.reporter, instance, parent);
            for name in names {
                lowerer.reporter.poison(name.symbol);
            }
            continue;
        }

        if definitions.is_first_left_out(instance.module.symbol) {
            lowerer.report(left_out(lowerer, instance));
        }
        for name in names {
            if let Some(net) = lowerer.scopes.find_net(undefined.scope, name.symbol) {
                lowerer.scopes.symbols.facts_mut(net).feeds_power = true;
            }
        }
    }
}

/// Whether something else reads the net or drives it. A supply, or an input that goes only to power
/// pins, is not logic.
fn is_logic(lowerer: &Lowerer, scope: ScopeId, name: Name) -> bool {
    let scopes: &Scopes = lowerer.scopes;
    let net = match scopes.find(scope, name.symbol) {
        None => return lowerer.reporter.is_poisoned(name.symbol),
        Some(Entity::Object(object)) => {
            return !matches!(
                scopes.symbols.object(object).kind,
                ObjectKind::Constant { .. }
            );
        }
        Some(Entity::Net(net)) => net,
    };

    let facts = scopes.symbols.facts(net);
    if let Some(NetKind::Supply(_)) = facts.kind {
        return false;
    }

    let is_driven_by_logic = |cell: usize| match lowerer.cells.cells[cell] {
        Cell::Open | Cell::Port => false,
        Cell::Wire(source, _) => source.constant().is_none(),
        _ => true,
    };
    facts.is_read
        || facts.direction == Some(Direction::Output)
        || lowerer.reporter.is_poisoned(name.symbol)
        || scopes.net(net).cells().any(is_driven_by_logic)
}

#[cold]
fn left_out(lowerer: &Lowerer, instance: &Instance) -> Diagnostic {
    let name = lowerer.context.text(instance.module.symbol);

    Diagnostic::new(
        Code::LeftOut,
        format!("there is no module `{name}`, and it is left out"),
    )
    .label(
        instance.module.span,
        "it touches no logic, like a tap or a fill cell",
    )
    .help("define it, if only as an empty module, or hide this with `--allow left-out`")
}
