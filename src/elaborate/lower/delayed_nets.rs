//! Drives the delayed nets of timing checks. Without time, each is just its signal.

use super::expression::Lowerer;
use crate::circuit::ScopeId;
use crate::elaborate::cells::{Bits, Drive};
use crate::elaborate::scope::{NetId, Scopes};
use crate::syntax::Terminal;

/// Several checks may name one net, and a model may also drive it itself. So only bits that are
/// still open are driven, once the module is wired.
pub(crate) fn drive_delayed_nets(lowerer: &mut Lowerer) {
    for delayed in &lowerer.scopes.module.delayed_nets {
        let Some((net, copies)) = find_bits(lowerer.scopes, delayed.net) else {
            continue;
        };
        let Some((signal, originals)) = find_bits(lowerer.scopes, delayed.signal) else {
            continue;
        };
        if copies.len() != originals.len() {
            continue;
        }

        // A copy that is there for the check alone is no mistake, so it counts as read.
        lowerer.scopes.symbols.facts_mut(net).is_read = true;
        lowerer.mark_read(signal, &originals, delayed.signal.name.span);

        for (copy, original) in copies.into_iter().zip(originals) {
            if lowerer.cells.is_open(copy) {
                let span = delayed.net.name.span;
                lowerer
                    .drivers()
                    .drive(&[copy], &[original], Drive::GATE, span);
            }
        }
    }
}

fn find_bits(scopes: &Scopes, terminal: Terminal) -> Option<(NetId, Bits)> {
    let net = scopes.find_net(ScopeId::MODULE, terminal.name.symbol)?;
    let bits = scopes.net_bits(net);

    let Some(index) = terminal.index else {
        return Some((net, bits));
    };
    let position = scopes.net(net).bounds?.position(index)?;
    Some((net, Bits::from_elem(bits[position], 1)))
}
