//! An `always` block without edges, which makes gates of what it always assigns, and latches of the
//! rest. A list of signals is taken to be complete, as in synthesis.

use std::mem;

use rustc_hash::FxHashSet;

use super::execution::{Activity, Effects, Record, run_process};
use super::settle::{Candidate, Kind, REGISTER_COST, Storage};
use crate::diagnostic::{Code, Diagnostic, Reported};
use crate::elaborate::cells::Bit;
use crate::elaborate::lint::is_clock_without_edge;
use crate::elaborate::lower::Lowerer;
use crate::source::Span;
use crate::support::text::quoted_list;
use crate::syntax::{ExprId, Process, Trigger};

pub(super) fn lower(
    lowerer: &mut Lowerer,
    storage: &mut Storage,
    process: &Process,
) -> Result<(), Reported> {
    let effects = run_process(lowerer, process.body, Activity::Level)?;
    let mut record = mem::take(&mut lowerer.scopes.execution.record);

    if let Trigger::Changes(signals) = &process.trigger {
        check_sensitivity(lowerer, process, signals, &record, &effects)?;
    }

    for (&bit, effect) in &effects {
        lowerer.spend(REGISTER_COST, process.span)?;

        let kind = Kind::Level {
            write: effect.write,
            body: process.body,
            is_meant_as_latch: matches!(process.trigger, Trigger::Latch),
            first_read: record
                .net_reads
                .get(&bit)
                .copied()
                .filter(|_| effect.is_blocking),
            is_blocking: effect.is_blocking,
        };
        let early_read = record.early_reads.remove(&bit);
        storage.add_candidate(
            lowerer,
            Candidate::new(bit, kind, record.targets[&bit], early_read),
        );
    }
    Ok(())
}

/// Warns of the nets that the block reads, and that neither its list names nor it assigns itself.
fn check_sensitivity(
    lowerer: &mut Lowerer,
    process: &Process,
    signals: &[ExprId],
    record: &Record,
    effects: &Effects,
) -> Result<(), Reported> {
    let mut listed = FxHashSet::default();
    for &signal in signals {
        listed.extend(listed_bits(lowerer, signal)?);
    }

    if is_clock_without_edge(lowerer.context, process) {
        return Ok(());
    }

    let is_missing =
        |&(bit, _): &(&Bit, &Span)| !listed.contains(bit) && !effects.contains_key(bit);
    let mut missing: Vec<_> = record.net_reads.iter().filter(is_missing).collect();
    missing.sort_unstable_by_key(|&(&bit, &span)| (span, bit));

    let Some(&(_, &first_read)) = missing.first() else {
        return Ok(());
    };
    let mut seen = FxHashSet::default();
    let nets = missing
        .iter()
        .filter_map(|(bit, _)| lowerer.scopes.net_of(**bit));
    let names = nets
        .filter(|&net| seen.insert(net))
        .map(|net| lowerer.context.text(lowerer.scopes.net(net).name));

    let message = format!("the sensitivity list lacks {}", quoted_list(names));
    let warning = Diagnostic::new(Code::SensitivityList, message)
        .label(
            process.span,
            "a simulator runs the block only when one of these changes",
        )
        .label(first_read, "but it reads this")
        .note("gatesat reads the block as synthesis does, as if the list were complete")
        .help("write `always @*`");
    lowerer.report(warning);
    Ok(())
}

/// A list may name a whole array, which is no value. Naming a net there does not read it.
fn listed_bits(lowerer: &mut Lowerer, signal: ExprId) -> Result<Vec<Bit>, Reported> {
    if let Some(bits) = lowerer.silently(|lowerer| lowerer.target(signal)) {
        return Ok(bits.into_vec());
    }

    let mut bits = Vec::new();
    for name in lowerer.context.tree.names_in(vec![signal]) {
        match lowerer.scopes.find_net(lowerer.scope, name.symbol) {
            Some(net) => bits.extend(lowerer.scopes.net_bits(net)),
            None => drop(lowerer.lower(signal, 0)?),
        }
    }
    Ok(bits)
}
