//! The last guard against a wrong verdict: every witness is evaluated on the original arena.
//!
//! The check shares no code with the engines. It takes one pass over the arena for every 64
//! distinct witnesses.

use rustc_hash::FxHashMap;

use crate::circuit::{Answer, Arena, Assignment, Goal};
use crate::support::budget::{Limit, Stop};

/// How many nodes may still be evaluated after a stop: about a tenth of a second's worth.
const MOST_OVERTIME: usize = 20_000_000;

/// The arena evaluates a pattern in each bit of a word.
const BATCH_SIZE: usize = u64::BITS as usize;

/// Distinct patterns that are evaluated together, and the answers that rest on them.
#[derive(Default)]
struct Batch<'a> {
    patterns: Vec<Assignment>,
    witnesses: Vec<Witness<'a>>,
}

/// An answer that a pattern meets a goal.
struct Witness<'a> {
    goal: Goal,
    answer: &'a mut Answer,
    /// The pattern's place in its batch.
    lane: usize,
}

/// An answer that no pattern meets a goal.
struct Refutation<'a> {
    goal: Goal,
    answer: &'a mut Answer,
}

/// The answers that are to be checked.
#[derive(Default)]
struct Unchecked<'a> {
    batches: Vec<Batch<'a>>,
    /// The distinct patterns, numbered through all the batches.
    pattern_numbers: FxHashMap<Assignment, usize>,
    /// The same by the place of a pattern's words, which its clones share. Hashing the words of each
    /// clone would take the square of a design's size.
    numbers_by_address: FxHashMap<usize, usize>,
    refutations: Vec<Refutation<'a>>,
}

/// Withdraws each witness that misses its goal, and each refutation that some witness disproves.
/// After a stop, the witnesses that there is no time to check are withdrawn too.
pub(crate) fn check_answers<'a>(
    arena: &Arena,
    answers: impl Iterator<Item = (Goal, &'a mut Answer)>,
    stop: &Stop,
) {
    let mut unchecked = Unchecked::default();
    for (goal, answer) in answers {
        unchecked.add(goal, answer);
    }

    let mut overtime = 0;
    for batch in unchecked.batches {
        if let Err(limit) = stop.check() {
            if overtime > MOST_OVERTIME {
                batch.withdraw(limit);
                continue;
            }
            overtime += arena.len();
        }
        batch.check(arena, &mut unchecked.refutations);
    }
}

impl<'a> Unchecked<'a> {
    fn add(&mut self, goal: Goal, answer: &'a mut Answer) {
        match answer {
            Answer::Satisfiable(pattern) => {
                let number = self.number(pattern);
                let lane = number % BATCH_SIZE;
                let batch = &mut self.batches[number / BATCH_SIZE];
                batch.witnesses.push(Witness { goal, answer, lane });
            }
            Answer::Unsatisfiable => self.refutations.push(Refutation { goal, answer }),
            Answer::Unknown(_) => {}
        }
    }

    /// The number of a pattern, which joins the last batch if it is new.
    fn number(&mut self, pattern: &Assignment) -> usize {
        if let Some(&number) = self.numbers_by_address.get(&pattern.address()) {
            return number;
        }

        let next = self.pattern_numbers.len();
        let number = *self.pattern_numbers.entry(pattern.clone()).or_insert(next);

        self.numbers_by_address.insert(pattern.address(), number);

        if number == next {
            let batch = number / BATCH_SIZE;
            self.batches.resize_with(batch + 1, Batch::default);
            self.batches[batch].patterns.push(pattern.clone());
        }
        number
    }
}

impl Batch<'_> {
    fn check(self, arena: &Arena, refutations: &mut [Refutation]) {
        let values = arena.evaluate(&self.patterns);

        for witness in self.witnesses {
            if witness.goal.met_by(&values) >> witness.lane & 1 == 0 {
                *witness.answer = Answer::Unknown(Limit::FailedCheck);
            }
        }

        for refutation in refutations {
            if refutation.goal.met_by(&values) != 0 {
                *refutation.answer = Answer::Unknown(Limit::FailedCheck);
            }
        }
    }

    fn withdraw(self, limit: Limit) {
        for witness in self.witnesses {
            *witness.answer = Answer::Unknown(limit);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::circuit::Node;

    fn witness(ones: &[usize]) -> Answer {
        Answer::Satisfiable(Assignment::with_ones(2, ones.iter().copied()))
    }

    #[test]
    fn false_answers_are_withdrawn() {
        let mut arena = Arena::new(2);
        let node = arena.push(Node::And(arena.input(0), arena.input(1)));
        let goal = Goal { node, value: true };
        let mut answers = [witness(&[0, 1]), witness(&[0]), Answer::Unsatisfiable];

        let unchecked = answers.iter_mut().map(|answer| (goal, answer));
        check_answers(&arena, unchecked, &Stop::default());

        let withdrawn = Answer::Unknown(Limit::FailedCheck);
        assert_eq!(answers, [witness(&[0, 1]), withdrawn.clone(), withdrawn]);
    }
}
