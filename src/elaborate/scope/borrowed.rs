//! Inputs that a top module borrows from another design, for the sake of a question about both.

use super::declare::NetShape;
use super::scopes::ItemSite;
use super::symbols::NetFacts;
use crate::circuit::{Bounds, Net, ScopeId};
use crate::elaborate::cells::{Bit, Cell};
use crate::elaborate::lower::Lowerer;
use crate::source::Span;
use crate::support::names::Symbol;
use crate::syntax::Name;

#[derive(Clone, Copy)]
pub(crate) struct BorrowedPort {
    pub name: Symbol,
    pub bounds: Option<Bounds>,
    pub signed: bool,
}

/// Declares the ports in a scope of their own, in which they hide any net of the same name. The
/// lowerer is left in that scope.
pub(crate) fn declare_borrowed(lowerer: &mut Lowerer, ports: &[BorrowedPort]) -> Vec<Net> {
    let end_of_module = ItemSite {
        scope: ScopeId::MODULE,
        position: usize::MAX,
    };
    lowerer.scope = lowerer.scopes.add_scope(end_of_module, String::new(), &[]);

    let first = lowerer.scopes.layout.nets.len();
    for port in ports {
        let name = Name {
            symbol: port.name,
            span: Span::NONE,
        };
        let shape = NetShape {
            bounds: port.bounds,
            ..NetShape::default()
        };
        let facts = NetFacts {
            signed: port.signed,
            is_read: true,
            ..NetFacts::default()
        };

        // Only the size limit can fail here, and that ends elaboration by itself.
        let _ = lowerer.declarer().declare_net(name, shape, facts);
    }

    let nets = lowerer.scopes.layout.nets[first..].to_vec();
    for cell in nets.iter().flat_map(Net::cells) {
        lowerer.cells.set(Bit::new(cell), Cell::Port, Span::NONE);
    }
    nets
}
