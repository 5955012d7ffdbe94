//! The last guard against a wrong verdict: every witness is evaluated on the original arena.

use rustc_hash::FxHashMap;

use crate::circuit::{Answer, Arena, Assignment, Goal};
use crate::support::budget::{Limit, Stop};

/// Nodes that may still be evaluated after a stop: about a tenth of a second's worth.
const OVERTIME: usize = 20_000_000;

/// Withdraws each witness that misses its goal, and each refutation that some witness disproves.
/// After a stop, the witnesses that there is no time to check are withdrawn too.
pub(crate) fn check_answers<'a>(
    arena: &Arena,
    answers: impl Iterator<Item = (Goal, &'a mut Answer)>,
    stop: &Stop,
) {
    let mut patterns: Vec<Assignment> = Vec::new();
    let mut numbers = FxHashMap::default();
    let (mut witnessed, mut refuted) = (Vec::new(), Vec::new());
    for (goal, answer) in answers {
        match answer {
            Answer::Satisfiable(pattern) => {
                let number = *numbers.entry(pattern.clone()).or_insert_with(|| {
                    patterns.push(pattern.clone());
                    patterns.len() - 1
                });
                witnessed.push((number, goal, answer));
            }
            Answer::Unsatisfiable => refuted.push((goal, answer)),
            Answer::Unknown(_) => {}
        }
    }
    witnessed.sort_by_key(|&(number, ..)| number);
    let batches = witnessed.chunk_by_mut(|a, b| a.0 / 64 == b.0 / 64);
    let mut overtime = 0;
    for (batch, patterns) in batches.zip(patterns.chunks(64)) {
        match stop.check() {
            Err(limit) if overtime > OVERTIME => {
                batch
                    .iter_mut()
                    .for_each(|(.., answer)| **answer = Answer::Unknown(limit));
                continue;
            }
            Err(_) => overtime += arena.len(),
            Ok(()) => {}
        }
        let values = arena.evaluate(patterns);
        for (number, goal, answer) in batch {
            if goal.met_by(&values) >> (*number % 64) & 1 == 0 {
                **answer = Answer::Unknown(Limit::FailedCheck);
            }
        }
        for (goal, answer) in &mut refuted {
            if goal.met_by(&values) != 0 {
                **answer = Answer::Unknown(Limit::FailedCheck);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::circuit::Node;

    #[test]
    fn false_answers_are_withdrawn() {
        let mut arena = Arena::new(2);
        let node = arena.push(Node::And(arena.input(0), arena.input(1)));
        let witness =
            |ones: &[usize]| Answer::Satisfiable(Assignment::with_ones(2, ones.iter().copied()));
        let mut answers = [witness(&[0, 1]), witness(&[0]), Answer::Unsatisfiable];
        check_answers(
            &arena,
            answers
                .iter_mut()
                .map(|answer| (Goal { node, value: true }, answer)),
            &Stop::default(),
        );
        let withdrawn = Answer::Unknown(Limit::FailedCheck);
        assert_eq!(answers, [witness(&[0, 1]), withdrawn.clone(), withdrawn]);
    }
}
