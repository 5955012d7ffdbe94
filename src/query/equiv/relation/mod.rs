//! Pairs the registers of two designs by what they do.
//!
//! Induction finds the most equalities that hold in some given starts and keep themselves true. If
//! the outputs agree wherever those hold, the designs are equivalent from any start that meets them.
//! What is left to guess is the start, since most registers declare none. `starts` has the guesses,
//! which rest on names and on what `behaviour` sees in simulation. `members` lists what may be
//! equal, with the decoders of each `word`, and `checks` and `dont_cares` turn down a
//! proof that assumes too much.

mod behaviour;
mod checks;
mod dont_cares;
mod members;
mod simulation;
mod starts;
mod word;

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use self::behaviour::Behaviour;
use self::members::{Member, Members};
use self::simulation::Simulation;
use self::starts::{Guess, Seed};
use super::clocks::shared_clock;
use super::comparison::{Comparison, Coverage};
use super::names::RegisterPair;
use super::pairing::Pairing;
use super::product::{Product, Setup};
use super::{EquivError, Task};
use crate::circuit::{Answer, Arena, NodeId, Register, Timing};
use crate::engine::{Correspondence, Effort, Outcome, Settings, Stage, find_correspondence};
use crate::query::sides::{Side, Sides};
use crate::query::time::{MachineBuilder, Stepping};
use crate::support::budget::Limit;

/// More words than this are those of a memory, and not the states of controllers.
const MOST_DECODED_WORDS: usize = 256;

/// What the search for equalities found.
pub(super) struct Relation {
    /// Its verdict is equivalent or unknown.
    pub comparison: Comparison,
    /// The equalities between a left register and a right one.
    pub pairs: Vec<RegisterPair>,
    /// Whether those are all that is assumed, and no register is in two of them.
    pub is_one_to_one: bool,
    /// Whether simulation tells two namesakes apart.
    pub refutes_a_name: bool,
}

/// One guess at the start.
struct Attempt {
    seeds: Vec<Seed>,
    members: Members,
}

struct Search<'t, 'a> {
    task: &'t Task<'a>,
    product: Product<'a>,
    /// For each pair of outputs, that it is not shown to agree.
    goals: Vec<NodeId>,
    settings: Settings,
    stepping: Stepping,
    /// Simulating takes time, and names are often enough.
    behaviour: OnceCell<Behaviour>,
    /// The attempt that has proved the most outputs.
    best: Option<Proved>,
    /// Of the attempts that simulation refuted, the one with the fewest failures, and their number.
    least_doomed: Option<(usize, Attempt)>,
    /// Whether some attempt proved every output, but from a start that cannot be.
    needs_another_start: bool,
}

pub(super) fn find_relation(
    task: &Task,
    pairing: &Pairing,
    effort: Effort,
) -> Result<Relation, EquivError> {
    let mut search = Search::new(task, pairing, &task.hints.pairs, effort)?;
    let found = search.run(&[Guess::Names]);
    if found.is_err() || search.has_succeeded() {
        return Ok(search.into_relation(pairing, found));
    }

    // The namesake of a recoded bit holds something else, and so cannot settle its don't-cares.
    if let Ok(donors) = search.fit_donors()
        && donors.len() < task.hints.pairs.len()
        && !task.designs.left.unknowns.sources.is_empty()
    {
        search = Search::new(task, pairing, &donors, effort)?;
    }

    let found = search.run(&[Guess::Behaviour, Guess::Warm, Guess::Cold]);
    let found = found.and_then(|()| search.salvage());
    Ok(search.into_relation(pairing, found))
}

/// Whole cycles are exact only for plain flip-flops on one clock. They are all that a design
/// without named clocks has.
fn stepping(task: &Task, pairing: &Pairing) -> Stepping {
    let mut registers = task
        .designs
        .left
        .registers
        .iter()
        .chain(&task.designs.right.registers);
    let has_controls = registers.clone().any(Register::has_controls);
    let lacks_a_clock = registers.any(|register| register.timing == Timing::Unclocked);

    if shared_clock(task.designs, pairing).is_ok() && (lacks_a_clock || !has_controls) {
        Stepping::Cycles
    } else {
        Stepping::Moments
    }
}

/// The equalities that were proved from one start.
struct Proved {
    members: Members,
    correspondence: Correspondence,
}

impl Proved {
    /// Adds a node that is 1 where all the equalities hold, to a copy of the machine's arena.
    fn add_conjunction(&self, arena: &mut Arena) -> NodeId {
        let mut facts = Vec::new();
        for equality in &self.correspondence.equalities {
            let leader = equality
                .leader
                .map_or(NodeId::FALSE, |at| self.members[at].node);
            let differs = arena.xor(self.members[equality.follower].node, leader);
            facts.push(arena.not_if(differs, !equality.is_inverted));
        }
        arena.all(facts)
    }

    fn refuted_count(&self) -> usize {
        self.correspondence
            .is_refuted
            .iter()
            .filter(|&&is| is)
            .count()
    }
}

impl<'t, 'a> Search<'t, 'a> {
    fn new(
        task: &'t Task<'a>,
        pairing: &Pairing,
        donors: &[RegisterPair],
        effort: Effort,
    ) -> Result<Self, EquivError> {
        let stepping = stepping(task, pairing);
        let builder = MachineBuilder::new(&[task.designs.left, task.designs.right], stepping);
        let setup = Setup {
            first_values: task
                .designs
                .map(|design| vec![NodeId::FALSE; design.registers.len()]),
            reset: None,
            undefined: &[],
            donors,
        };
        let mut product = Product::build(task, pairing, builder, setup)?;

        Ok(Self {
            task,
            goals: product.add_disagreements(),
            product,
            settings: task.strategy.settings.clone().with_effort(effort),
            stepping,
            behaviour: OnceCell::new(),
            best: None,
            least_doomed: None,
            needs_another_start: false,
        })
    }

    /// Tries the guesses until one proves every output.
    fn run(&mut self, guesses: &[Guess]) -> Result<(), Limit> {
        for &guess in guesses {
            let attempt = self.prepare(guess)?;
            let failures = self.count_failures(&attempt)?;

            if failures == 0 {
                self.prove(attempt)?;
            } else if self
                .least_doomed
                .as_ref()
                .is_none_or(|(fewest, _)| failures < *fewest)
            {
                self.least_doomed = Some((failures, attempt));
            }
            if self.has_succeeded() {
                break;
            }
        }
        Ok(())
    }

    fn has_succeeded(&self) -> bool {
        self.best
            .as_ref()
            .is_some_and(|best| best.refuted_count() == self.goals.len())
    }

    /// Where no attempt can prove all outputs, some may be proved all the same. That is worth its
    /// time only if the result is to be shown.
    fn salvage(&mut self) -> Result<(), Limit> {
        if let Some((_, attempt)) = self.least_doomed.take()
            && self.best.is_none()
            && self.settings.effort == Effort::Complete
        {
            self.settings.effort = Effort::Bounded;
            self.prove(attempt)?;
        }
        Ok(())
    }

    /// The namesakes whose left register is in no recoded word.
    fn fit_donors(&self) -> Result<Vec<RegisterPair>, Limit> {
        let words = self.behaviour()?.recoded_words(Guess::Behaviour);
        let recoded: FxHashSet<usize> = words.flat_map(|word| word.bits.iter().copied()).collect();

        let mut pairs = self.task.hints.pairs.clone();
        pairs.retain(|pair| !recoded.contains(&self.product.placed.left.bits[pair.registers.left]));
        Ok(pairs)
    }

    fn behaviour(&self) -> Result<&Behaviour, Limit> {
        if let Some(behaviour) = self.behaviour.get() {
            return Ok(behaviour);
        }
        let behaviour =
            Behaviour::observe(self.task, &self.product, self.stepping, &self.settings)?;
        Ok(self.behaviour.get_or_init(|| behaviour))
    }

    fn prepare(&mut self, guess: Guess) -> Result<Attempt, Limit> {
        let mut members = Members::of_state(&self.product);
        if guess == Guess::Names {
            let seeds = starts::by_names(self.task, &self.product);
            return Ok(Attempt { seeds, members });
        }

        let behaviour = self.behaviour()?;
        let seeds = starts::by_behaviour(guess, self.task, &self.product, behaviour);
        let words = behaviour
            .recoded_words(guess)
            .take(MOST_DECODED_WORDS)
            .cloned()
            .collect::<Vec<_>>();
        if guess != Guess::Behaviour {
            members.add_stand_ins(behaviour.stand_ins.clone());
        }
        members.add_words(&words, &self.task.hints.lone().right, &mut self.product);
        Ok(Attempt { seeds, members })
    }

    /// How many pairs of outputs a random run from the attempt's start tells apart.
    fn count_failures(&self, attempt: &Attempt) -> Result<usize, Limit> {
        let mut simulation = Simulation::new(&self.product.machine, &self.settings);
        simulation.start_from(&attempt.seeds);

        let mut has_failed = vec![false; self.goals.len()];
        for _ in 0..simulation.affordable_frames() / 4 {
            let values = simulation.step_at_random()?;
            for (goal, has_failed) in self.goals.iter().zip(&mut has_failed) {
                *has_failed |= values[goal.index()] != 0;
            }
        }
        Ok(has_failed.into_iter().filter(|&has| has).count())
    }

    /// Runs the induction, and keeps its result if that is fair and the best so far.
    fn prove(&mut self, attempt: Attempt) -> Result<(), Limit> {
        let Attempt { seeds, members } = attempt;
        starts::apply(&seeds, &mut self.product.machine);

        let nodes: Vec<NodeId> = members.iter().map(|member: &Member| member.node).collect();
        let correspondence =
            find_correspondence(&self.product.machine, &nodes, &self.goals, &self.settings)?;
        let proved = Proved {
            members,
            correspondence,
        };

        let is_better = self
            .best
            .as_ref()
            .is_none_or(|best| proved.refuted_count() > best.refuted_count());
        if !is_better || !self.has_fair_constants(&proved)? || !self.has_fair_unknowns(&proved)? {
            return Ok(());
        }

        if self.is_consistent(&proved)? {
            self.best = Some(proved);
        } else {
            self.needs_another_start |= proved.refuted_count() == self.goals.len();
        }
        Ok(())
    }

    /// One register without a partner takes away those of all that it feeds. If any of the `lone`
    /// ones has no namesake that behaves alike, only such are returned.
    fn culprits(&self, lone: Sides<Vec<usize>>) -> Sides<Vec<usize>> {
        let nameless = self.task.hints.lone();
        let culprits = Sides::from_fn(|side| {
            let is_misnamed = |register: usize| {
                let bit = self.product.placed[side].bits[register];
                self.behaviour
                    .get()
                    .is_some_and(|seen| seen.is_misnamed[bit])
            };

            let mut own = lone[side].clone();
            own.retain(|it| nameless[side].binary_search(it).is_ok() || is_misnamed(*it));
            own
        });

        if culprits == Sides::default() {
            lone
        } else {
            culprits
        }
    }

    fn into_relation(self, pairing: &Pairing, ending: Result<(), Limit>) -> Relation {
        let limit = ending.err().unwrap_or(Limit::Unpaired);
        let proved = &self.best;

        let outcome = |goal: usize| match proved {
            Some(proved) if proved.correspondence.is_refuted[goal] => Outcome {
                answer: Answer::Unsatisfiable,
                stage: Some(Stage::Induction),
            },
            _ => Outcome {
                answer: Answer::Unknown(limit),
                stage: None,
            },
        };
        let outcomes = (0..self.goals.len()).map(outcome).collect();
        let mut relation = Relation {
            comparison: self
                .product
                .comparison(pairing, Coverage::AssumedStart, outcomes),
            pairs: Vec::new(),
            is_one_to_one: false,
            refutes_a_name: self.behaviour.get().is_some_and(Behaviour::refutes_a_name),
        };

        let mut lone = self.task.hints.lone();
        if let Some(Proved {
            members,
            correspondence,
        }) = proved
        {
            let assumptions = members.assumptions(self.task.designs, correspondence);
            relation.pairs = members.register_pairs(correspondence);
            relation.is_one_to_one =
                is_one_to_one(&relation.pairs) && relation.pairs.len() == assumptions.len();
            relation.comparison.assumptions = assumptions;
            lone = members.lone_registers(correspondence);
        }

        if !relation.comparison.is_equivalent() && limit == Limit::Unpaired {
            let lone = self.culprits(lone);
            relation.comparison.needs_another_start = self.needs_another_start;
            relation.comparison.unpaired = Sides::from_fn(|side: Side| {
                let design = self.task.designs[side];
                let name = |&index: &usize| design.register_name(&design.registers[index]).into();
                lone[side].iter().map(name).collect()
            });
        }
        relation
    }
}

fn is_one_to_one(pairs: &[RegisterPair]) -> bool {
    Side::BOTH.into_iter().all(|side| {
        let mut registers: Vec<usize> = pairs.iter().map(|pair| pair.registers[side]).collect();
        registers.sort_unstable();
        registers
            .windows(2)
            .all(|neighbours| neighbours[0] != neighbours[1])
    })
}
