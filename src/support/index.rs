//! Typed 32-bit indices, so that an index into one table cannot be used on another.

/// Declares a type of index, which `new` makes from a `usize` and `index` turns back into one.
///
/// The module that declares the type can see its field, and so can name constants of it.
macro_rules! index_type {
    ($(#[$attribute:meta])* $name:ident) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $name(u32);

        impl $name {
            /// The limits on source and design size keep every table below 2^32 entries.
            pub(crate) const fn new(index: usize) -> Self {
                debug_assert!(index <= u32::MAX as usize);
                Self(index as u32)
            }

            pub(crate) const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

pub(crate) use index_type;
