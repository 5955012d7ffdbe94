//! Orders the slots of each column so that few wires cross.
//!
//! The best order is NP-hard to find, so this is the barycentre heuristic. A sweep goes over the
//! columns, and sorts each by the mean rank of its slots' neighbours in the column just sorted.
//! Sweeps go to and fro a fixed number of times. One may make things worse, so the crossings are
//! counted after each, and the best order is kept.

use super::placement::{Placement, Slot};

const SWEEPS: usize = 16;

/// A mean rank is a whole number of these parts of a rank.
const PARTS_OF_A_RANK: i32 = 64;

/// The way in which a sweep goes over the columns.
#[derive(Clone, Copy)]
enum Direction {
    /// Each column is sorted by its readers.
    Leftward,
    /// Each column is sorted by its sources.
    Rightward,
}

pub(super) fn reduce_crossings(placement: &mut Placement) {
    let mut fewest_crossings = usize::MAX;
    let mut best_columns = Vec::new();

    let to_and_fro = [Direction::Leftward, Direction::Rightward]
        .into_iter()
        .cycle();
    for direction in to_and_fro.take(SWEEPS) {
        sweep(placement, direction);

        let crossings = count_crossings(placement);
        if crossings < fewest_crossings {
            fewest_crossings = crossings;
            best_columns.clone_from(&placement.columns);
        }
    }

    for (column, order) in best_columns.into_iter().enumerate() {
        placement.set_order(column, order);
    }
    placement.assign_pins();
}

fn sweep(placement: &mut Placement, direction: Direction) {
    let column_count = placement.columns.len();

    for step in 0..column_count {
        let column = match direction {
            Direction::Leftward => column_count - 1 - step,
            Direction::Rightward => step,
        };
        let mut order = placement.columns[column].clone();
        order.sort_by_cached_key(|&id| barycentre(placement, &placement[id], direction));
        placement.set_order(column, order);
    }
}

/// The mean rank of the slot's neighbours on the side that the sweep comes from, or its own rank
/// if it has none there.
fn barycentre(placement: &Placement, slot: &Slot, direction: Direction) -> i32 {
    let neighbours = match direction {
        Direction::Leftward => slot.readers.iter().map(|pin| pin.slot).collect(),
        Direction::Rightward => slot.sources.clone(),
    };
    if neighbours.is_empty() {
        return slot.rank * PARTS_OF_A_RANK;
    }

    let sum: i32 = neighbours.iter().map(|&id| placement[id].rank).sum();
    sum * PARTS_OF_A_RANK / neighbours.len() as i32
}

/// Two wires cross if the one that ends at the higher slot starts at the lower one.
fn count_crossings(placement: &Placement) -> usize {
    let mut crossings = 0;

    for column in &placement.columns {
        // The ranks at which the wires to the slots above start, in ascending order.
        let mut starts: Vec<i32> = Vec::new();

        for &id in column {
            let sources = &placement[id].sources;
            for &source in sources {
                crossings += starts.len() - count_up_to(&starts, placement[source].rank);
            }
            for &source in sources {
                let rank = placement[source].rank;
                starts.insert(count_up_to(&starts, rank), rank);
            }
        }
    }

    crossings
}

/// How many of the sorted ranks are at most `limit`.
fn count_up_to(ranks: &[i32], limit: i32) -> usize {
    ranks.partition_point(|&rank| rank <= limit)
}
