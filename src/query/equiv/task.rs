//! Chooses how two designs are compared, by what the names of their registers say.

use super::assumptions::Assumption;
use super::clocks::LeftOutClock;
use super::comparison::{self, Comparison};
use super::miter::Miter;
use super::names::{Hints, RegisterPair};
use super::pairing::{Matching, Pairing, Registers};
use super::relation::find_relation;
use super::runs::compare_from_every_start;
use super::{EquivError, EquivOptions, on_side};
use crate::circuit::{Answer, Circuit, PortBit, Register};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::Effort;
use crate::query::constraints::{Feasibility, check_constraints};
use crate::query::error::QueryError;
use crate::query::problem::Problem;
use crate::query::sides::{Side, Sides};
use crate::query::strategy::Strategy;
use crate::query::target::Target;
use crate::query::time::check_options;
use crate::query::unknown::Embedding;

/// Two designs, and all that the user asks of their comparison.
pub(super) struct Task<'a> {
    /// It has the left design and the constraints.
    pub problem: &'a Problem,
    pub designs: Sides<&'a Circuit>,
    pub options: EquivOptions<'a>,
    pub strategy: Strategy,
    pub hints: Hints,
    pub left_out_clock: Option<LeftOutClock>,
}

impl<'a> Task<'a> {
    pub fn compare(&self) -> Result<Comparison, EquivError> {
        let namesakes = self.hints.namesakes();
        for guess in self.guesses(namesakes.as_deref()) {
            if let Ok(comparison) = self.compare_cut(&guess)
                && !comparison.is_different()
            {
                return Ok(comparison);
            }
        }
        if let Some(namesakes) = namesakes {
            return self.compare_namesakes(&namesakes);
        }

        let counts = self.designs.map(|design| design.registers.len());
        match self.pair_ports() {
            Ok(pairing) => self.compare_by_function(&pairing),
            Err(error) if counts.left == counts.right => Err(error.into()),
            Err(error) => {
                let pairing = self.pair(Registers::AsPorts).map_err(|_| error)?;
                self.compare_miter(&pairing, &[])
            }
        }
    }

    /// Pairings of all the registers that only a proof can confirm.
    fn guesses(&self, namesakes: Option<&[Sides<usize>]>) -> Vec<Vec<Sides<usize>>> {
        let mut guesses = Vec::new();
        let counts = self.designs.map(|design| design.registers.len());

        if self.options.matching == Matching::Position && counts.left == counts.right {
            let in_order = (0..counts.left).map(|index| Sides::from_fn(|_| index));
            guesses.push(in_order.collect());
        }
        if namesakes.is_none() {
            guesses.extend(self.hints.guess(self.designs));
        }

        guesses.dedup();
        guesses.retain(|guess| Some(&guess[..]) != namesakes);
        guesses
    }

    /// Any state counts here, so a difference stands unless induction shows that the names mislead.
    fn compare_namesakes(&self, namesakes: &[Sides<usize>]) -> Result<Comparison, EquivError> {
        let comparison = self.compare_cut(namesakes)?;
        if !comparison.is_different()
            || namesakes.is_empty()
            || self.strategy.combinational_option().is_some()
        {
            return Ok(comparison);
        }
        let Ok(pairing) = self.pair_ports() else {
            return Ok(comparison);
        };

        let relation = find_relation(self, &pairing, Effort::Limited)?;
        let names_mislead =
            relation.is_one_to_one || relation.refutes_a_name && !self.hints.are_own_names;
        Ok(if relation.comparison.is_equivalent() && names_mislead {
            relation.comparison
        } else {
            comparison
        })
    }

    /// A pairing that fails shows nothing, so a difference needs a run.
    fn compare_by_function(&self, pairing: &Pairing) -> Result<Comparison, EquivError> {
        check_options(&self.strategy, "flip-flops that are paired by induction")?;
        let feasibility = self.check_comparable(pairing)?;

        let mut comparison =
            find_relation(self, pairing, self.strategy.settings.effort)?.comparison;
        if !comparison.is_equivalent()
            && let Some(by_runs) = compare_from_every_start(self, pairing)
        {
            comparison = by_runs;
        }
        comparison.outcome = feasibility.qualify(comparison.outcome);
        Ok(comparison)
    }

    fn compare_cut(&self, registers: &[Sides<usize>]) -> Result<Comparison, EquivError> {
        for &pair in registers {
            self.check_kinds(pair)?;
        }
        let mut comparison =
            self.compare_miter(&self.pair(Registers::Cut(registers))?, registers)?;

        for &registers in registers {
            let is_inverted = false;
            let pair = RegisterPair {
                registers,
                is_inverted,
            };
            comparison
                .assumptions
                .push(Assumption::of_pair(self.designs, pair));
        }
        Ok(comparison)
    }

    fn compare_miter(
        &self,
        pairing: &Pairing,
        registers: &[Sides<usize>],
    ) -> Result<Comparison, EquivError> {
        let Sides { left, right } = self.designs;
        let strategy = &self.strategy;
        let mut miter = Miter::build(self.problem, right, pairing, registers);

        // There must be outputs to compare, they must have values, and some input must count.
        if miter.goals.is_empty() {
            return Err(nothing_to_compare(left).into());
        }
        for side in Side::BOTH {
            miter.check_known(side).map_err(on_side(side))?;
        }
        let feasibility = check_constraints(self.problem, strategy)?;

        strategy.settings.progress.begin(miter.goals.len(), 1);
        let answers = strategy.decide(&miter.arena, &miter.goals, || left.node_names())?;

        let outcome = feasibility.qualify(comparison::overall_outcome(&answers.outcomes));
        let why = (strategy.explains && outcome.answer == Answer::Unsatisfiable)
            .then(|| miter.explain_agreement(&strategy.settings.stop));

        Ok(Comparison::new(miter, pairing, answers, outcome, why))
    }

    /// The checks before a product is built. Only an `x` of the left design is a don't-care, so any
    /// other unknown value of it is an error.
    pub fn check_comparable(&self, pairing: &Pairing) -> Result<Feasibility, QueryError> {
        let left = self.designs.left;
        if pairing.outputs.is_empty() {
            return Err(nothing_to_compare(left));
        }
        check_constraints_hold_no_x(self.problem)?;

        let compared = pairing.outputs.iter().filter_map(|bits| bits.left);
        let is_pin = |bit: &PortBit| left.outputs[bit.port].role.is_of_register();
        let bits = compared.chain(PortBit::all(&left.outputs).filter(is_pin));
        let targets: Vec<Target> = bits.map(|bit| Target::of_output(left, bit)).collect();

        let embedding = Embedding {
            allows_x: true,
            ..Embedding::alone(left, &self.problem.constraints)
        };
        if left.unknowns.sources.iter().any(|source| !source.is_x) {
            embedding.check_known(&targets)?;
        }
        check_constraints(self.problem, &self.strategy)
    }

    /// Pairs the ports, and leaves the registers inside their designs.
    pub fn pair_ports(&self) -> Result<Pairing<'a>, QueryError> {
        let plain = self.hints.pairs.iter().filter(|pair| !pair.is_inverted);
        let hinted: Vec<_> = plain.map(|pair| pair.registers).collect();
        self.pair(Registers::Kept(&hinted))
    }

    fn pair(&self, registers: Registers) -> Result<Pairing<'a>, QueryError> {
        Pairing::find(self.designs, self.options, registers, self.left_out_clock)
    }

    /// A latch and a flip-flop have pins that do not correspond.
    fn check_kinds(&self, pair: Sides<usize>) -> Result<(), QueryError> {
        let registers = Sides::from_fn(|side| &self.designs[side].registers[pair[side]]);
        if registers.left.is_latch() == registers.right.is_latch() {
            return Ok(());
        }

        let message = "a latch cannot be compared with a flip-flop";
        let mut error = Diagnostic::new(Code::PortMismatch, message)
            .help("make both of one kind; a block without an edge in its `@(...)` gives a latch");
        for side in Side::BOTH {
            let register = registers[side];
            let kind = if register.is_latch() {
                "latch"
            } else {
                "flip-flop"
            };
            let name = self.designs[side].register_name(register);
            let label = format!("`{name}` is a {kind} in the {} design", side.name());
            error = error.label(register.span, label);
        }
        Err(error.into())
    }
}

/// A don't-care that a register holds is settled to suit the right design, which must not decide
/// what the constraints allow.
fn check_constraints_hold_no_x(problem: &Problem) -> Result<(), QueryError> {
    let design = &problem.circuit;
    if problem.constraints.is_empty() || design.unknowns.sources.is_empty() {
        return Ok(());
    }

    let meets_x = design.reached_by_unknowns();
    for constraint in &problem.constraints {
        let is_read = design.arena.cone([constraint.node]);
        let is_suspect = |it: &&Register| is_read[it.state.index()] && meets_x[it.state.index()];

        if let Some(register) = design.registers.iter().find(is_suspect) {
            let message = format!("an unknown value may reach `{}`", constraint.name);
            let label = format!(
                "`{}` may come to hold an `x`",
                design.register_name(register)
            );
            return Err(Diagnostic::new(Code::UnknownValue, message)
                .label(register.span, label)
                .label(constraint.span, "so this may have no definite value")
                .help("constrain the inputs instead, or give every `x` a value with `--x-as 0`")
                .into());
        }
    }
    Ok(())
}

fn nothing_to_compare(left: &Circuit) -> QueryError {
    let message = format!("`{}` has no outputs to ask about", left.name);
    let help = if left.outputs.is_empty() {
        "give it an output, or choose another module with `--top`"
    } else {
        "leave at least one output that is not ignored"
    };
    Diagnostic::new(Code::BadArgument, message)
        .help(help)
        .into()
}
