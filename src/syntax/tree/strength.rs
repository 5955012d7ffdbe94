//! How hard a driver drives. Where several are on one net, only the strongest count.

/// From the weakest up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Strength {
    /// It does not drive this value at all.
    HighZ,
    Weak,
    Pull,
    /// That of a black box's `inout`, which overrides a pull but gives way to a gate.
    Yielding,
    #[default]
    Strong,
    Supply,
}

/// A driver's strength for each of its values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Strengths {
    pub zero: Strength,
    pub one: Strength,
}

impl Strengths {
    pub const STRONG: Self = Self::both(Strength::Strong);

    pub const fn both(strength: Strength) -> Self {
        Self {
            zero: strength,
            one: strength,
        }
    }

    pub fn weaker(self) -> Strength {
        self.zero.min(self.one)
    }
}
