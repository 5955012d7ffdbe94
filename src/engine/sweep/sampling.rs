//! Tries many more random patterns on one pair than the whole graph could afford.

use super::pair::Pair;
use crate::engine::graph::Graph;
use crate::engine::search::{InputValue, Model};
use crate::engine::settings::Settings;
use crate::engine::simulate::{Program, sample_difference};

/// These are a few million patterns.
const MOST_BLOCKS: u64 = 2_048;

/// A pattern under which the pair differs, if one turns up within `most_work`.
pub(super) fn sample_pair(
    graph: &Graph,
    pair: Pair,
    most_work: u64,
    settings: &Settings,
) -> Option<Model> {
    let program = Program::compile(graph, &[pair.new, pair.earlier]);
    let blocks = (most_work / program.cost()).min(MOST_BLOCKS);
    let values = sample_difference(&program, blocks, settings)?;

    let inputs = std::iter::zip(&program.inputs, values);
    let model = inputs.map(|(&position, value)| InputValue {
        position: position as u32,
        value,
    });
    Some(model.collect())
}
