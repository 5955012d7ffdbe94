//! Small tools that know nothing of netlists: indices, interned names, text and work budgets.

pub(crate) mod budget;
pub(crate) mod index;
pub(crate) mod memory;
pub(crate) mod names;
pub(crate) mod text;
pub(crate) mod typo;
pub(crate) mod union_find;
