//! Lists the patterns that meet a goal, by asking CaDiCaL for one and then ruling it out.

use super::cnf::GraphSolver;
use super::graph::Cones;
use super::outcome::Stage;
use super::settings::Settings;
use super::witness_check::check_answers;
use crate::circuit::{Answer, Arena, Assignment, Goal};
use crate::support::budget::Limit;

/// Varying this many free inputs gives more patterns than any list can hold.
const MOST_VARIED_INPUTS: usize = 40;

/// Up to `most` distinct patterns that meet the goal, each of them checked. If the list was cut
/// short while there might be more, the limit that did so comes with it.
pub(crate) fn enumerate(
    arena: &Arena,
    goal: Goal,
    most: usize,
    settings: &Settings,
) -> (Vec<Assignment>, Option<Limit>) {
    let cones = Cones::derive(arena, &[goal], &[], None);
    let _timer = settings.progress.enter(Stage::Cadical);

    let mut answers = Vec::new();
    let mut limit = find_witnesses(&cones, most, settings, &mut answers).err();

    let claims = answers.iter_mut().map(|answer| (goal, answer));
    check_answers(arena, claims, &settings.stop);

    let mut patterns = Vec::new();
    for answer in answers {
        match answer {
            Answer::Satisfiable(pattern) => patterns.push(pattern),
            Answer::Unknown(withdrawal) => limit = limit.or(Some(withdrawal)),
            Answer::Unsatisfiable => {}
        }
    }
    (patterns, limit)
}

/// Adds witnesses for the one root to `answers`, until there are `most` or there are no more.
fn find_witnesses(
    cones: &Cones,
    most: usize,
    settings: &Settings,
    answers: &mut Vec<Answer>,
) -> Result<(), Limit> {
    let mut solver = GraphSolver::new(settings);

    while answers.len() < most {
        settings.stop.check()?;
        let model = match solver.solve(&cones.graph, cones.roots[0], None) {
            Answer::Satisfiable(model) => model,
            Answer::Unsatisfiable => break,
            Answer::Unknown(limit) => return Err(limit),
        };
        solver.exclude(&model);

        let mut matters = vec![false; cones.graph.input_count()];
        for position in solver.loaded_inputs() {
            matters[position] = true;
        }

        let room = most - answers.len();
        let patterns = variations(&model, &matters).take(room);
        answers.extend(patterns.map(Answer::Satisfiable));
    }
    Ok(())
}

/// The model with each value of the inputs that do not matter, every one of which is a solution.
fn variations(model: &Assignment, matters: &[bool]) -> impl Iterator<Item = Assignment> {
    let positions = 0..matters.len();
    let fixed_ones: Vec<usize> = positions
        .clone()
        .filter(|&position| matters[position] && model.get(position))
        .collect();
    let free: Vec<usize> = positions
        .filter(|&position| !matters[position])
        .take(MOST_VARIED_INPUTS)
        .collect();

    (0..1_u64 << free.len()).map(move |number| {
        let free_ones = (0..free.len())
            .filter(|bit| number >> bit & 1 == 1)
            .map(|bit| free[bit]);
        Assignment::with_ones(matters.len(), fixed_ones.iter().copied().chain(free_ones))
    })
}
