//! Finds the flip-flop or latch that a state table describes, by trying every change of one input.
//!
//! The patterns of the inputs fall into three kinds. Some are *undefined*, as with the power off.
//! Some *force* the state, as a reset or an open latch does. Among the other, *free* patterns the
//! state must hold, except at one edge of one input, which is then the clock.

use crate::syntax::{NextState, StateRow, Transition, Transitions};

/// A value for each input, where bit `k` is input `k`.
pub(super) type Pattern = usize;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Region {
    Undefined,
    Forced(bool),
    Free,
}

/// An input going to a level.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Change {
    pub input: usize,
    pub level: bool,
}

/// Why a table is no flip-flop or latch. The pattern is the one after the change.
pub(super) enum Misfit {
    /// The state is lost, though the pattern is not an undefined one.
    Gap(Change, Pattern),
    /// The state changes, and this is not the one edge of a clock.
    StrayEdge(Change, Pattern),
}

/// What a table does.
pub(super) struct Behaviour<'t> {
    rows: &'t [StateRow],
    input_count: usize,
    /// For each pattern.
    pub regions: Vec<Region>,
    /// `None` for a latch.
    pub clock: Option<Change>,
}

impl<'t> Behaviour<'t> {
    pub fn of(rows: &'t [StateRow], input_count: usize) -> Result<Self, Misfit> {
        let mut behaviour = Self {
            rows,
            input_count,
            regions: vec![Region::Free; 1 << input_count],
            clock: None,
        };
        let changing: Vec<_> = (0..input_count)
            .filter(|&input| !is_notifier(input, rows))
            .collect();

        behaviour.find_undefined(&changing);
        for value in [false, true] {
            behaviour.find_forced(value, &changing);
        }
        behaviour.find_clock(&changing)?;
        Ok(behaviour)
    }

    /// The state after `input` has changed to make this pattern. `None` is unknown.
    pub fn step(&self, input: usize, after: Pattern, state: bool) -> Option<bool> {
        let before = after ^ 1 << input;
        let matches = |row: &&StateRow| {
            row.state.is_none_or(|wanted| wanted == state)
                && (0..self.input_count).all(|k| {
                    row.inputs[k].contains(Transition {
                        before: level(before, k),
                        after: level(after, k),
                    })
                })
        };

        match self.rows.iter().find(matches)?.next {
            NextState::Becomes(value) => Some(value),
            NextState::Stays => Some(state),
            NextState::Unknown => None,
        }
    }

    fn find_undefined(&mut self, changing: &[usize]) {
        for pattern in 0..self.regions.len() {
            let is_lost = |&input: &usize| {
                [false, true]
                    .iter()
                    .all(|&state| self.step(input, pattern, state).is_none())
            };
            if changing.iter().all(is_lost) {
                self.regions[pattern] = Region::Undefined;
            }
        }
    }

    /// Takes the largest set of patterns such that every change into it gives the value. A change
    /// within the set may rely on the state having that value already.
    fn find_forced(&mut self, value: bool, changing: &[usize]) {
        let forced = Region::Forced(value);
        let mut doubtful: Vec<Pattern> = (0..self.regions.len())
            .filter(|&pattern| self.regions[pattern] == Region::Free)
            .collect();
        for &pattern in &doubtful {
            self.regions[pattern] = forced;
        }

        while let Some(pattern) = doubtful.pop() {
            if self.regions[pattern] != forced {
                continue;
            }

            let gives_value = |&input: &usize| {
                let mut states = self.states_in(pattern ^ 1 << input).iter();
                states.all(|&state| self.step(input, pattern, state) == Some(value))
            };
            if !changing.iter().all(gives_value) {
                self.regions[pattern] = Region::Free;
                doubtful.extend(changing.iter().map(|input| pattern ^ 1 << input));
            }
        }

        // If no change leads into these patterns from the others, they may only be keeping a value that
        // the state started with. Then those count in which the table sets it whatever it was.
        if !self.is_entered(forced, changing) {
            for pattern in 0..self.regions.len() {
                let sets = |&input: &usize| self.step(input, pattern, !value) == Some(value);
                if self.regions[pattern] == forced && !changing.iter().all(sets) {
                    self.regions[pattern] = Region::Free;
                }
            }
        }
    }

    /// Whether some change leads into the region from another that is defined.
    fn is_entered(&self, region: Region, changing: &[usize]) -> bool {
        let mut members =
            (0..self.regions.len()).filter(|&pattern| self.regions[pattern] == region);

        members.any(|pattern| {
            let mut neighbours = changing
                .iter()
                .map(|input| self.regions[pattern ^ 1 << input]);
            neighbours.any(|other| other != region && other != Region::Undefined)
        })
    }

    /// The states that count while the inputs have this pattern. After an undefined one the state
    /// may be anything, so the table need not say what it becomes.
    fn states_in(&self, pattern: Pattern) -> &'static [bool] {
        match self.regions[pattern] {
            Region::Undefined => &[],
            Region::Forced(false) => &[false],
            Region::Forced(true) => &[true],
            Region::Free => &[false, true],
        }
    }

    fn find_clock(&mut self, changing: &[usize]) -> Result<(), Misfit> {
        for pattern in 0..self.regions.len() {
            if self.regions[pattern] != Region::Free {
                continue;
            }

            for &input in changing {
                let change = Change {
                    input,
                    level: level(pattern, input),
                };
                let before = pattern ^ 1 << input;

                for &state in self.states_in(before) {
                    let next = self
                        .step(input, pattern, state)
                        .ok_or(Misfit::Gap(change, pattern))?;
                    if next == state {
                        continue;
                    }

                    if self.regions[before] != Region::Free
                        || self.clock.is_some_and(|clock| clock != change)
                    {
                        return Err(Misfit::StrayEdge(change, pattern));
                    }
                    self.clock = Some(change);
                }
            }
        }
        Ok(())
    }
}

pub(super) fn level(pattern: Pattern, input: usize) -> bool {
    pattern >> input & 1 == 1
}

/// A timing check toggles a notifier to spoil the state. No row tells its levels apart, and each
/// row for a change of it gives `x`.
pub(super) fn is_notifier(input: usize, rows: &[StateRow]) -> bool {
    rows.iter().all(|row| {
        let transitions = row.inputs[input];
        let may_stay = [false, true]
            .map(Transition::steady)
            .into_iter()
            .any(|steady| transitions.contains(steady));
        transitions == Transitions::any() || !may_stay && row.next == NextState::Unknown
    })
}
