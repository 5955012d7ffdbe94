//! The edits that recovery tries on a malformed item.

/// A change of one token, which undoes one kind of mistake.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Edit {
    /// Replace a name by the keyword that it resembles.
    Respell(&'static str),
    /// Take a keyword for a name.
    TakeAsName,
    /// Put this before the token.
    Insert(&'static str),
    InsertOperator,
    InsertOperand,
    Replace(&'static str),
    Delete,
}

impl Edit {
    /// Whether people make this mistake so often that one statement may well have it twice.
    pub fn is_usual(self) -> bool {
        matches!(
            self,
            Self::Insert("," | ";") | Self::Respell(_) | Self::TakeAsName
        )
    }

    pub fn is_insertion(self) -> bool {
        matches!(
            self,
            Self::Insert(_) | Self::InsertOperator | Self::InsertOperand
        )
    }
}

/// An edit at a position of the window.
#[derive(Clone, Copy, Debug)]
pub(super) struct Candidate {
    pub edit: Edit,
    pub at: usize,
}

/// The edit that served best, and how well.
#[derive(Clone, Copy, Debug)]
pub(super) struct Repair {
    pub edit: Edit,
    pub at: usize,
    /// Whether the rest of the item parses after it.
    pub is_complete: bool,
    /// Whether it is complete, and no edit of another kind serves as well.
    pub is_unique: bool,
}
