//! Why a cell cannot be modelled.
//!
//! Most libraries have some such cells, and most designs use none of them. So the reason is kept in
//! the cell's module, and becomes an error only where a design has an instance of it.

use crate::syntax::Construct;

/// The result of reading a part of a cell.
pub(super) type CellResult<'t, T> = Result<T, Unsupported<'t>>;

/// The part of a cell that makes it unusable.
#[derive(Clone, Copy)]
pub(super) struct Unsupported<'t> {
    /// It chooses the message.
    pub construct: Construct,
    /// The slice of the file that the message points to.
    pub text: &'t str,
}

impl<'t> Unsupported<'t> {
    /// The cell's function is missing, cannot be read, or is of a kind that gatesat has no model
    /// for.
    pub fn function(text: &'t str) -> Self {
        Self {
            construct: Construct::Cell,
            text,
        }
    }

    /// The pin can float.
    pub fn tri_state(pin: &'t str) -> Self {
        Self {
            construct: Construct::Switch,
            text: pin,
        }
    }
}
