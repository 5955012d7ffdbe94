//! Gives each part its column, with the inputs first and the outputs last.
//!
//! Each part starts as far left as it can stand. Then, from the outputs back, a part moves right
//! up to its nearest reader, unless that would lengthen more wires than the one that it shortens.

use crate::picture::part::{Part, Shape};

/// The column of each part, by the part's index.
pub(super) fn assign(parts: &[Part]) -> Vec<usize> {
    let mut column_of = leftmost_columns(parts);
    move_towards_readers(parts, &mut column_of);
    column_of
}

/// How many slots the wires that pass columns would take, found without making any.
pub(in crate::picture) fn passing_slot_count(parts: &[Part]) -> usize {
    let column_of = assign(parts);

    // A net has one wire for all its readers, so only the farthest reader counts.
    let mut columns_passed = vec![0; parts.len()];
    for (part, column) in parts.iter().zip(&column_of) {
        for net in part.reads.iter().map(|net| net.index()) {
            let between = column - column_of[net] - 1;
            columns_passed[net] = columns_passed[net].max(between);
        }
    }

    columns_passed.into_iter().sum()
}

/// Puts each part in the column after the last of those that it reads.
fn leftmost_columns(parts: &[Part]) -> Vec<usize> {
    let mut column_of: Vec<usize> = Vec::new();
    for part in parts {
        let last_read = part.reads.iter().map(|net| column_of[net.index()]).max();
        column_of.push(last_read.map_or(0, |column| column + 1));
    }
    column_of
}

/// Moves parts right where that makes the wires no longer in all. An output has no readers, and
/// goes to the last column.
fn move_towards_readers(parts: &[Part], column_of: &mut [usize]) {
    let last_column = column_of.iter().copied().max().unwrap_or(0);
    let readers = readers_of_each(parts);

    for (index, part) in parts.iter().enumerate().rev() {
        if matches!(part.shape, Shape::Input | Shape::Cut) {
            continue;
        }

        let nearest_reader = readers[index].iter().map(|&reader| column_of[reader]).min();
        let rightmost = nearest_reader.map_or(last_column, |column| column - 1);

        // A wire need not grow if it reaches that far already. Nor need that of a constant, which
        // follows its one reader.
        let growing_wires = part
            .reads
            .iter()
            .map(|net| net.index())
            .filter(|&net| !matches!(parts[net].shape, Shape::Constant(_)))
            .filter(|&net| {
                readers[net]
                    .iter()
                    .all(|&other| column_of[other] < rightmost)
            })
            .count();
        if growing_wires <= 1 {
            column_of[index] = rightmost;
        }
    }
}

/// For each part, the indices of the parts that read it.
fn readers_of_each(parts: &[Part]) -> Vec<Vec<usize>> {
    let mut readers = vec![Vec::new(); parts.len()];
    for (index, part) in parts.iter().enumerate() {
        for net in &part.reads {
            readers[net.index()].push(index);
        }
    }
    readers
}
