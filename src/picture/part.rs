//! The things that a schematic is made of: gates, inputs, outputs and constants.

use super::gates::Kind;
use crate::support::index::index_type;

index_type! {
    /// The index of a part, which also names the net that the part drives.
    PartId
}

/// What a part is drawn as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Input,
    /// Each use of a constant is a part of its own, so that no long wire has to bring it.
    Constant(bool),
    /// A net whose gates are left out of the picture.
    Cut,
    Gate(Kind),
    Output,
}

/// One symbol of a schematic.
pub(super) struct Part {
    pub shape: Shape,
    /// The name of the net that it drives, or of the output that it is.
    pub name: Option<String>,
    /// The part that drives each of its pins. All of them come earlier in the schematic.
    pub reads: Vec<PartId>,
    /// The value of its net, if the scene has a pattern of inputs.
    pub value: Option<bool>,
    /// Whether it is marked as a reason for the verdict.
    pub is_in_core: bool,
}

impl Part {
    /// Whether its net is known to carry 1, and so is drawn thick.
    pub fn carries_one(&self) -> bool {
        self.value == Some(true)
    }

    /// Its whole name and its value, as in `carry = 1`.
    pub fn label(&self) -> String {
        self.label_with(str::to_owned)
    }

    /// Its label, with the name as `shorten` leaves it.
    pub fn label_with(&self, shorten: impl Fn(&str) -> String) -> String {
        if let Shape::Constant(value) = self.shape {
            return format!("1'b{}", u8::from(value));
        }

        let name = match &self.name {
            Some(name) => Some(shorten(name)),
            None if self.shape == Shape::Cut => Some(shorten("…")),
            None => None,
        };

        match (name, self.value.map(u8::from)) {
            (Some(name), Some(value)) => format!("{name} = {value}"),
            (Some(name), None) => name,
            (None, Some(value)) => value.to_string(),
            (None, None) => String::new(),
        }
    }
}
