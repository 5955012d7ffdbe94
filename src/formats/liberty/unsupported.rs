//! Why a cell cannot be modelled.
//!
//! Most libraries have some such cells, and most designs use none of them. So the reason is kept in
//! the cell's module, and becomes an error only where a design has an instance of it.

/// The result of reading a part of a cell.
pub(super) type CellResult<'t, T> = Result<T, Unsupported<'t>>;

/// The slice of the file that cannot be read, or that gatesat has no model for.
#[derive(Clone, Copy)]
pub(super) struct Unsupported<'t>(pub &'t str);
