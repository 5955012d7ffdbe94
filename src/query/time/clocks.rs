//! Finds the one clock whose cycles a question over time counts.

use crate::circuit::{Alias, Circuit, ClockEdge, Machine, Node, NodeId, PortBit, Register, Timing};
use crate::diagnostic::{Code, Diagnostic};
use crate::query::error::QueryError;
use crate::query::problem::Problem;

/// The edge that all the flip-flops share, or `None` if no flip-flop names a clock. One whose clock
/// is tied off never changes, and does not count. Fails for a design that has no such cycles.
pub(crate) fn single_clock(design: &Circuit) -> Result<Option<ClockEdge>, QueryError> {
    if design.registers.is_empty() {
        return Ok(None);
    }

    let aliases = design.arena.aliases();
    let mut first: Option<(&Register, Option<ClockEdge>)> = None;
    for register in &design.registers {
        let edge = match register.timing {
            Timing::Unclocked => None,
            Timing::Level(_) | Timing::Uncontrolled => return Err(has_latch(design, register)),
            Timing::Edge(clock) => {
                let alias = aliases[clock.index()];
                let is_known = design.unknowns.is_known(clock);
                if is_known && alias.constant().is_some() {
                    continue;
                }
                let edge = edge_of_input(design, alias).filter(|_| is_known);
                Some(edge.ok_or_else(|| has_derived_clock(design, register))?)
            }
        };

        let (earlier, earlier_edge) = *first.get_or_insert((register, edge));
        if earlier_edge != edge {
            let clocked = [(earlier, earlier_edge), (register, edge)];
            return Err(has_several_clocks(design, clocked));
        }
    }
    Ok(first.and_then(|(_, edge)| edge))
}

fn edge_of_input(design: &Circuit, clock: Alias) -> Option<ClockEdge> {
    let is_input = matches!(design.arena.node(clock.node), Node::Input(_));
    let first_register = design.registers.first()?.state;

    // The ports of the top module come before those at which the design is cut open.
    (is_input && clock.node < first_register).then_some(ClockEdge {
        input: clock.node,
        is_rising: !clock.is_inverted,
    })
}

impl ClockEdge {
    pub(crate) fn input_name(self, design: &Circuit) -> String {
        let mut bits = PortBit::all(&design.inputs);
        let bit = bits.find(|bit| bit.node(&design.inputs) == self.input);
        bit.map(|bit| bit.name(&design.inputs)).unwrap_or_default()
    }
}

/// A cycle has both levels of the clock in it, so nothing that is looked at may depend on that. The
/// problem's design must be the machine's first.
pub(in crate::query) fn check_clock_is_no_data(
    problem: &Problem,
    machine: &Machine,
    goals: &[NodeId],
    clock: ClockEdge,
) -> Result<(), QueryError> {
    let design = &problem.circuit;
    let state = machine.bits.iter().flat_map(|bit| [bit.next, bit.start]);
    let roots = state
        .chain([machine.may_start])
        .chain(goals.iter().copied());
    let constraints = problem.constraints.iter().map(|target| target.node);

    let input = clock.input.index();
    if !machine.arena.cone(roots)[input] && !design.arena.cone(constraints)[input] {
        return Ok(());
    }

    let message = format!(
        "the clock `{}` is also used as data",
        clock.input_name(design)
    );
    Err(unsupported(message)
        .note("its level changes within a cycle, so what depends on it has no one value there")
        .help("leave the clock out of the question, and any output that it drives")
        .into())
}

pub(in crate::query) fn unsupported(message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::UnsupportedClocking, message.into()).help(
        "without `--reset`, `--reachable` and `--cycles`, a question covers every state, with any \
         clocks and latches",
    )
}

fn has_latch(design: &Circuit, latch: &Register) -> QueryError {
    let name = design.register_name(latch);
    unsupported(format!(
        "`{}` has a latch, so it has no cycles to count",
        design.name
    ))
    .label(latch.span, format!("`{name}` is a latch"))
    .into()
}

fn has_derived_clock(design: &Circuit, register: &Register) -> QueryError {
    let name = design.register_name(register);
    unsupported(format!("`{}` makes a clock of its own", design.name))
        .label(
            register.span,
            format!("the clock of `{name}` is not an input"),
        )
        .into()
}

fn has_several_clocks(
    design: &Circuit,
    clocked: [(&Register, Option<ClockEdge>); 2],
) -> QueryError {
    let mut error = unsupported(format!("`{}` has more than one clock edge", design.name));

    for (register, edge) in clocked {
        let name = design.register_name(register);
        let label = match edge {
            Some(edge) => {
                let clock = edge.input_name(design);
                format!("`{name}` changes at the {} edge of `{clock}`", edge.name())
            }
            None => format!("the clock of `{name}` is not named"),
        };
        error = error.label(register.span, label);
    }
    error.into()
}
