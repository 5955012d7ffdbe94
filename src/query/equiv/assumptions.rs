//! What a verdict of `equiv` takes for granted of the two designs' registers and clocks.

use rustc_hash::FxHashSet;

use super::clocks::LeftOutClock;
use super::names::{Hints, RegisterPair};
use crate::circuit::{Circuit, Initial};
use crate::query::sides::{Side, Sides};

/// A name here is that of a register, or a condition on some, such as `state == 2'b10`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Assumption {
    /// One of each design, which start equal or opposite.
    Paired {
        names: Sides<String>,
        is_inverted: bool,
        /// Whether they are two registers whose names, or those of their nets, say as much.
        are_namesakes: bool,
    },
    /// Two of one design, which start equal or opposite.
    Merged {
        side: Side,
        name: String,
        with: String,
        is_inverted: bool,
    },
    Constant {
        side: Side,
        name: String,
        value: bool,
    },
    /// Each step of the design that names no clock is this edge of the other one's.
    ClockLeftOut {
        side: Side,
        name: String,
        edge: &'static str,
    },
    /// The register may have an initial value, which was not compared.
    InitialValueUnread { side: Side, name: String },
}

impl Assumption {
    pub(super) fn of_pair(designs: Sides<&Circuit>, pair: RegisterPair) -> Self {
        let name = |side: Side| {
            let design = designs[side];
            design
                .register_name(&design.registers[pair.registers[side]])
                .into()
        };
        Self::Paired {
            names: Sides::from_fn(name),
            is_inverted: pair.is_inverted,
            are_namesakes: false,
        }
    }

    /// Marks the pairs that these hints suggest.
    pub(super) fn mark_namesakes(
        assumptions: &mut [Self],
        designs: Sides<&Circuit>,
        hints: &Hints,
    ) {
        let pairs = hints.pairs.iter().filter(|pair| !pair.is_inverted);
        let hinted: FxHashSet<Self> = pairs.map(|&pair| Self::of_pair(designs, pair)).collect();

        for assumption in assumptions.iter_mut().filter(|it| hinted.contains(it)) {
            if let Self::Paired { are_namesakes, .. } = assumption {
                *are_namesakes = true;
            }
        }
    }

    /// Those that hold however the registers are paired.
    pub(super) fn of_designs(designs: Sides<&Circuit>, clock: Option<LeftOutClock>) -> Vec<Self> {
        let mut assumptions = Vec::new();
        if let Some(LeftOutClock { side, edge }) = clock
            && !designs[side.other()].registers.is_empty()
        {
            assumptions.push(Self::ClockLeftOut {
                side,
                name: edge.input_name(designs[side]),
                edge: edge.name(),
            });
        }

        for side in Side::BOTH {
            for register in &designs[side].registers {
                if let Initial::Unread(_) = register.initial {
                    let name = designs[side].register_name(register).into();
                    assumptions.push(Self::InitialValueUnread { side, name });
                }
            }
        }
        assumptions
    }
}
