//! Compares two designs by the runs of their product.

use super::assumptions::Assumption;
use super::clocks::shared_clock;
use super::comparison::{Comparison, Coverage, Difference};
use super::names::RegisterPair;
use super::pairing::Pairing;
use super::product::{Product, Setup};
use super::relation::find_relation;
use super::{EquivError, Task, on_side};
use crate::circuit::{Answer, ClockEdge, Goal, Initial, NodeId, Register, Role, Trace};
use crate::engine::{Effort, Reach, Settings, TimedOutcome, decide, decide_over_time};
use crate::query::constraints::Feasibility;
use crate::query::problem::Time;
use crate::query::sides::{Side, Sides};
use crate::query::target::Target;
use crate::query::time::{
    MachineBuilder, Stepping, TimedAnswer, check_can_start, check_clock_is_no_data, check_options,
    first_values, qualified,
};
use crate::support::budget::Limit;

type Clocks = Sides<Option<ClockEdge>>;

/// Compares what the designs do after their start or a reset.
pub(super) fn compare_over_time(
    task: &Task,
    pairing: &Pairing,
    time: &Time<Target>,
) -> Result<Comparison, EquivError> {
    check_options(&task.strategy, "a question over time")?;
    let clocks = shared_clock(task.designs, pairing)?;
    task.check_comparable(pairing)?;

    let pairs = paired_registers(task, pairing)?;
    let mut starting_equal = pairs.clone();
    starting_equal
        .retain(|pair| task.designs.left.registers[pair.registers.left].initial == Initial::Any);

    let build = |donors| {
        let mut builder = new_builder(task);
        let setup = Setup {
            first_values: paired_first_values(task, &starting_equal, &mut builder)?,
            reset: time.reset.as_ref(),
            undefined: &[],
            donors,
        };
        let product = Product::build(task, pairing, builder, setup)?;
        check_clocks(task, pairing, &product, clocks)?;
        Ok::<_, EquivError>(product)
    };

    let settings = &task.strategy.settings;
    let product = build(&[])?;
    let mut feasibility =
        check_can_start(task.problem, &product.machine, product.allowed, settings)?;
    if let (Feasibility::Shown, Some(_), false) =
        (feasibility, &time.reset, pairing.black_boxes.is_empty())
    {
        feasibility = check_boxes_in_reset(&product, pairing, settings);
    }
    settings.progress.begin(product.outputs.len(), 1);

    // Unknown values in registers spoil induction, so they are first settled as on the right. Only
    // a proof counts from that, since a difference may lie in a don't-care.
    let mut outcomes = None;
    if !task.designs.left.unknowns.sources.is_empty() && !pairs.is_empty() {
        outcomes = prove_agreement(build(&pairs)?, settings);
    }
    let outcomes = match outcomes {
        Some(proofs) => proofs,
        None => search(task, pairing, &product, time.most_frames())?,
    };

    let outcomes = outcomes.into_iter();
    let outcomes = outcomes
        .map(|outcome| qualified(outcome, feasibility))
        .collect();
    let mut comparison = read_outcomes(&product, pairing, clocks, Coverage::Reachable, outcomes);
    let assumed = starting_equal.into_iter();
    comparison.assumptions = assumed
        .map(|pair| Assumption::of_pair(task.designs, pair))
        .collect();
    Ok(comparison)
}

/// Looks for a run that shows a difference, whatever the registers without a declared value start
/// with. Where all have one, this may prove the designs equivalent too. Returns `None` if it does
/// neither within a limited effort, or if the designs have no cycles to count.
pub(super) fn compare_from_every_start(task: &Task, pairing: &Pairing) -> Option<Comparison> {
    task.strategy.settings.stop.check().ok()?;
    let clocks = shared_clock(task.designs, pairing).ok()?;
    let mut builder = new_builder(task);

    let undefined = builder.fresh_input();
    let first_value =
        |register: &Register| register.initial.value().map_or(undefined, NodeId::constant);
    let setup = Setup {
        first_values: task
            .designs
            .map(|design| design.registers.iter().map(first_value).collect()),
        reset: None,
        undefined: &[undefined],
        donors: &[],
    };
    let product = Product::build(task, pairing, builder, setup).ok()?;
    check_clocks(task, pairing, &product, clocks).ok()?;

    // A cycle hides what an asynchronous control does between two edges.
    let is_exact = Side::BOTH.into_iter().all(|side| {
        let design = task.designs[side];
        let is_plain = |it: &Register| it.initial.value().is_some() && !it.has_controls();
        design.registers.iter().all(is_plain)
    });
    let has_values = product
        .outputs
        .iter()
        .all(|output| output.is_undefined == NodeId::FALSE);
    let may_prove = is_exact && has_values;

    let effort = if may_prove {
        Effort::Limited
    } else {
        Effort::Bounded
    };
    let settings = task.strategy.settings.clone().with_effort(effort);
    let goals = product.differences();
    let outcomes = decide_over_time(&product.machine, &goals, None, &settings);
    let comparison = read_outcomes(&product, pairing, clocks, Coverage::EveryStart, outcomes);

    let can_start = || {
        let feasibility =
            check_can_start(task.problem, &product.machine, product.allowed, &settings);
        matches!(feasibility, Ok(Feasibility::Shown))
    };

    let is_proof = comparison.is_equivalent() && may_prove && can_start();
    (comparison.is_different() || is_proof).then_some(comparison)
}

fn new_builder<'a>(task: &Task) -> MachineBuilder<'a> {
    MachineBuilder::new(&[task.designs.left, task.designs.right], Stepping::Cycles)
}

/// Names pair the registers, unless they leave some out or have them the wrong way round, and
/// induction does better.
fn paired_registers(task: &Task, pairing: &Pairing) -> Result<Vec<RegisterPair>, EquivError> {
    let registers = &task.designs.left.registers;
    let is_free = |&index: &usize| registers[index].initial == Initial::Any;

    if (0..registers.len()).any(|index| is_free(&index)) {
        let relation = find_relation(task, pairing, Effort::Limited)?;
        let lacks_names = task.hints.lone().left.iter().any(is_free);
        if relation.comparison.is_equivalent() && (lacks_names || relation.is_one_to_one) {
            return Ok(relation.pairs);
        }
    }
    Ok(task.hints.pairs.clone())
}

/// Paired black boxes are taken to give the same, which needs them to be fed the same in the cycle
/// of the reset too.
fn check_boxes_in_reset(product: &Product, pairing: &Pairing, settings: &Settings) -> Feasibility {
    let mut arena = product.machine.arena.clone();
    let mut differences = Vec::new();

    for bits in &pairing.outputs {
        let fed = |side: Side| {
            let (placed, bit) = (&product.placed[side], bits[side]?);
            let outputs = &placed.design.outputs;
            placed
                .node_in_reset(bit.node(outputs))
                .filter(|_| outputs[bit.port].role == Role::BoxFeed)
        };
        if let (Some(left), Some(right)) = (fed(Side::Left), fed(Side::Right)) {
            let parts = [
                arena.xor(left, right),
                arena.not(product.rail.is_unknown(left)),
            ];
            differences.push(arena.all(parts));
        }
    }

    let differ = arena.any(differences);
    let goal = Goal::one(arena.all([product.machine.may_start, differ]));
    match decide(&arena, &[goal], &settings.aside()).remove(0).answer {
        Answer::Unsatisfiable => Feasibility::Shown,
        Answer::Satisfiable(_) => Feasibility::Unknown(Limit::BlackBoxInReset),
        Answer::Unknown(limit) => Feasibility::Unknown(limit),
    }
}

/// The left design is the specification, so a register of it that declares no value may start as
/// its partner does. A right one that lacks the value which its partner declares stays free.
fn paired_first_values(
    task: &Task,
    pairs: &[RegisterPair],
    builder: &mut MachineBuilder,
) -> Result<Sides<Vec<NodeId>>, EquivError> {
    let mut values = Sides {
        left: first_values(task.designs.left, builder).map_err(on_side(Side::Left))?,
        right: first_values(task.designs.right, builder).map_err(on_side(Side::Right))?,
    };

    // A right register that has its value passes it on to its left partners.
    let right = task.designs.right.registers.iter();
    let mut is_set: Vec<bool> = right.map(|it| it.initial != Initial::Any).collect();
    for pair in pairs {
        let registers = pair.registers;
        let was_set = std::mem::replace(&mut is_set[registers.right], true);
        let to = if was_set { Side::Left } else { Side::Right };

        let value = values[to.other()][registers[to.other()]];
        values[to][registers[to]] = builder.arena().not_if(value, pair.is_inverted);
    }
    Ok(values)
}

fn check_clocks(
    task: &Task,
    pairing: &Pairing,
    product: &Product,
    clocks: Clocks,
) -> Result<(), EquivError> {
    let Sides { left, right } = task.designs;
    let right_clock = clocks.right.and_then(|clock| {
        let partner = pairing.inputs[right.position(clock.input)]?;
        let input = partner.node(&left.inputs);
        Some(ClockEdge { input, ..clock })
    });
    let Some(clock) = clocks.left.or(right_clock) else {
        return Ok(());
    };

    let goals = product.differences();
    Ok(check_clock_is_no_data(
        task.problem,
        &product.machine,
        &goals,
        clock,
    )?)
}

/// The outcomes, if a limited effort proves that every pair of outputs agrees.
fn prove_agreement(mut product: Product, settings: &Settings) -> Option<Vec<TimedOutcome>> {
    let settings = Settings {
        wants_one_witness: true,
        ..settings.aside().with_effort(Effort::Limited)
    };

    let goals = product.add_disagreements();
    let outcomes = decide_over_time(&product.machine, &goals, None, &settings);
    let is_proved = |outcome: &TimedOutcome| matches!(outcome.answer, Reach::Never);
    outcomes.iter().all(is_proved).then_some(outcomes)
}

/// An outcome for each pair of outputs. Fails if the right bit can be unknown where the left is not.
fn search(
    task: &Task,
    pairing: &Pairing,
    product: &Product,
    most_frames: Option<usize>,
) -> Result<Vec<TimedOutcome>, EquivError> {
    let outputs = &product.outputs;
    let mut goals = product.differences();
    goals.extend(outputs.iter().map(|output| output.is_undefined));

    let mut outcomes = decide_over_time(
        &product.machine,
        &goals,
        most_frames,
        &task.strategy.settings,
    );
    for (index, undefined) in outcomes.split_off(outputs.len()).into_iter().enumerate() {
        match (undefined.answer, pairing.outputs[index].right) {
            (Reach::Reached(trace), Some(bit)) => {
                let target = Target::of_output(task.designs.right, bit);
                let observed = (outputs[index].nodes.right, &target);
                let error = product
                    .rail
                    .error(&product.machine, &trace, product.allowed, observed);
                return Err(on_side(Side::Right)(error.into()));
            }
            (Reach::Unknown(limit), _) => {
                outcomes[index] = qualified(outcomes[index].clone(), Feasibility::Unknown(limit));
            }
            _ => {}
        }
    }
    Ok(outcomes)
}

fn read_outcomes(
    product: &Product,
    pairing: &Pairing,
    clocks: Clocks,
    coverage: Coverage,
    outcomes: Vec<TimedOutcome>,
) -> Comparison {
    let run_of = |side: Side, trace: &Trace| {
        product.placed[side].run(&product.machine, trace, product.allowed, clocks[side])
    };

    let traces = outcomes.iter().filter_map(|outcome| match &outcome.answer {
        Reach::Reached(trace) => Some((trace, outcome)),
        Reach::Never | Reach::Unknown(_) => None,
    });
    let shortest = traces.min_by_key(|(trace, _)| trace.frames.len());
    let difference = shortest.map(|(trace, outcome)| {
        let runs = Sides::from_fn(|side| run_of(side, trace));
        let difference = Difference {
            patterns: Sides::from_fn(|side| runs[side].last().clone()),
            differing: differing_at_end(product, trace),
            runs: Some(runs),
        };
        (difference, outcome.clone())
    });

    let read = |outcome| TimedAnswer::new(outcome, |trace| run_of(Side::Left, trace)).outcome;
    let outcomes = outcomes.into_iter().map(read).collect();
    let mut comparison = product.comparison(pairing, coverage, outcomes);
    if let Some((difference, outcome)) = difference {
        comparison.difference = Some(difference);
        comparison.outcome = read(outcome);
    }
    comparison
}

fn differing_at_end(product: &Product, trace: &Trace) -> Vec<usize> {
    let mut differing = Vec::new();
    product.machine.replay(trace, |values| {
        let differs = |&index: &usize| values[product.outputs[index].differs.index()] & 1 == 1;
        differing = (0..product.outputs.len()).filter(differs).collect();
    });
    differing
}
