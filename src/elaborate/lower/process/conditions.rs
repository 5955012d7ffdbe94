//! In `check`, asks the solver for the conditions that can never hold, or always do.
//!
//! Each named net counts as free, so a warning follows from the text of the conditions alone.

use rustc_hash::{FxHashMap, FxHashSet};

use super::flow::ExitKind;
use crate::circuit::{Answer, Arena, Goal, Node, NodeId, ScopeId};
use crate::diagnostic::{Code, Diagnostic};
use crate::elaborate::cells::{Bit, Cell, Cells};
use crate::elaborate::lower::Lowerer;
use crate::syntax::{BinaryOp, ExprId, ExprKind};

/// How many conditions of one module are looked at, and how many gates they may have together.
const MOST_CONDITIONS: usize = 2000;
const MOST_GATES: usize = 100_000;

/// A condition where it is written.
#[derive(Clone, Copy)]
pub(in crate::elaborate::lower) struct Test {
    pub expr: ExprId,
    pub truth: Bit,
}

/// The chains of `if` and `else if` that are worth asking about.
#[derive(Default)]
pub(crate) struct Conditions {
    chains: Vec<Vec<Test>>,
    count: usize,
}

/// Keeps a chain of conditions, of which each is reached only if those before it fail.
pub(in crate::elaborate::lower) fn note_conditions(lowerer: &mut Lowerer, mut chain: Vec<Test>) {
    let tree = lowerer.context.tree;
    let execution = &lowerer.scopes.execution;

    // A loop or a call is meant to rule some things out each time, and so is a parameter.
    let is_repeated = execution.is_in_call()
        || execution
            .flow
            .exits
            .iter()
            .any(|exit| exit.kind == ExitKind::Loop);
    if is_repeated
        || !lowerer.context.is_only_checked
        || lowerer.scopes.layout.is_library
        || execution.conditions.count >= MOST_CONDITIONS
        || lowerer.reporter.is_muted()
    {
        return;
    }

    // Products would take the solver long, and a test for `x` is never true of a circuit.
    let is_out_of_reach = |term: ExprId| match tree[term].kind {
        ExprKind::Binary(op, ..) => matches!(
            op,
            BinaryOp::Multiply
                | BinaryOp::Divide
                | BinaryOp::Remainder
                | BinaryOp::Power
                | BinaryOp::Identical
                | BinaryOp::NotIdentical
        ),
        kind => matches!(kind, ExprKind::UserCall(..)),
    };

    let mut nets = FxHashSet::default();
    let mut has_repeat = false;
    chain.retain(|test| {
        let is_comparison =
            matches!(tree[test.expr].kind, ExprKind::Binary(op, ..) if op.is_comparison());
        let may_have_parameters = is_comparison && lowerer.scope == ScopeId::MODULE;

        let mut is_plain =
            test.truth.constant().is_none() && !tree.terms(vec![test.expr]).any(is_out_of_reach);
        for name in tree.names_in(vec![test.expr]) {
            match lowerer.scopes.find_net(lowerer.scope, name.symbol) {
                Some(net) => has_repeat |= !nets.insert(net),
                None => is_plain &= may_have_parameters,
            }
        }
        is_plain
    });

    // Tests of different nets cannot contradict one another.
    if has_repeat {
        let conditions = &mut lowerer.scopes.execution.conditions;
        chain.truncate(MOST_CONDITIONS - conditions.count);
        conditions.count += chain.len();
        conditions.chains.push(chain);
    }
}

/// Warns of the conditions that have been noted in the module.
pub(crate) fn check_conditions(lowerer: &mut Lowerer) {
    let chains = std::mem::take(&mut lowerer.scopes.execution.conditions).chains;
    let truths = chains.iter().flatten().map(|test| test.truth);
    let Some(Cones { mut arena, nodes }) = Cones::of(lowerer.cells, truths.collect()) else {
        return;
    };

    // For each condition: can it hold, can it fail, and can it hold after the earlier ones failed?
    let mut goals = Vec::new();
    for chain in &chains {
        let mut any_earlier = NodeId::FALSE;
        for test in chain {
            let node = nodes[&test.truth];
            let none_earlier = arena.not(any_earlier);
            let is_taken = arena.all([none_earlier, node]);
            any_earlier = arena.any([any_earlier, node]);

            goals.extend(
                [(node, true), (node, false), (is_taken, true)]
                    .map(|(node, value)| Goal { node, value }),
            );
        }
    }

    let answers = (lowerer.context.solver)(&arena, &goals);
    for (test, answers) in chains.iter().flatten().zip(answers.chunks(3)) {
        let text = lowerer.context.quoted(test.expr);
        let (message, help) = match answers
            .iter()
            .position(|answer| *answer == Answer::Unsatisfiable)
        {
            Some(0) => (
                format!("`{text}` is never true, because its tests contradict each other"),
                "if either test is enough, join them with `||`",
            ),
            Some(1) => (
                format!(
                    "`{text}` is always true, because one of its tests holds whenever the others fail"
                ),
                "if all the tests must hold, join them with `&&`",
            ),
            Some(_) => (
                format!(
                    "this branch is never taken, because an earlier one takes every case of `{text}`"
                ),
                "test the narrower condition first, or change this one",
            ),
            None => continue,
        };

        let span = lowerer.context.span(test.expr);
        lowerer.report(
            Diagnostic::new(Code::ConstantCondition, message)
                .label(span, "this is proved for all values")
                .help(help),
        );
    }
}

/// The gates of some bits, over free inputs for all other cells.
struct Cones {
    arena: Arena,
    nodes: FxHashMap<Bit, NodeId>,
}

impl Cones {
    /// `None` if there are no roots, or too many gates.
    fn of(cells: &Cells, mut waiting: Vec<Bit>) -> Option<Self> {
        let mut seen = FxHashSet::default();
        while let Some(bit) = waiting.pop() {
            let cell = cells.cells[bit.index()];
            if bit.constant().is_none() && seen.insert(bit) && cell.is_gate() {
                waiting.extend(cell.operands());
            }
        }
        if seen.is_empty() || seen.len() > MOST_GATES {
            return None;
        }

        // A gate is made after its operands, so the order of the cells is topological.
        let mut bits: Vec<_> = seen.into_iter().collect();
        bits.sort_unstable();
        let (gates, inputs): (Vec<_>, Vec<_>) = bits
            .into_iter()
            .partition(|bit| cells.cells[bit.index()].is_gate());

        let mut arena = Arena::new(inputs.len());
        let mut nodes =
            FxHashMap::from_iter([(Bit::ZERO, NodeId::FALSE), (Bit::ONE, NodeId::TRUE)]);
        nodes.extend(inputs.into_iter().zip(arena.inputs()));
        for bit in gates {
            let node = |operand| nodes.get(&operand).copied();
            let gate = match cells.cells[bit.index()] {
                Cell::And(a, b) => Node::And(node(a)?, node(b)?),
                Cell::Or(a, b) => Node::Or(node(a)?, node(b)?),
                Cell::Not(a) => Node::Not(node(a)?),
                _ => return None,
            };
            nodes.insert(bit, arena.push(gate));
        }
        Some(Self { arena, nodes })
    }
}
