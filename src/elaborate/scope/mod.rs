//! The names of a module: what each stands for, and the first pass, which declares them.
//!
//! The tables come first: `entities`, `symbols` and `scopes` hold the names, `declare` adds to
//! them, `place` follows a dotted path into other modules, and `unknown` explains a name that is
//! missing. `lower` is built on these.
//!
//! The first pass is in turn built on `lower`, which works out the constants in declarations:
//! `first_pass` walks the items, with `parameters`, `nets`, `generate` and `ports` for each kind.

mod borrowed;
mod declare;
mod entities;
mod first_pass;
mod foreign_words;
mod generate;
mod locals;
mod nets;
mod parameter_text;
mod parameters;
mod place;
mod ports;
mod scopes;
mod symbols;
mod unknown;

pub(crate) use borrowed::{BorrowedPort, declare_borrowed};
pub(crate) use declare::{Declarer, duplicate_name};
pub(crate) use entities::{Entity, NetId, ObjectId};
pub(crate) use first_pass::{DeclarationPass, declare_subroutines};
pub(crate) use generate::{GENERATE_CASE, GENERATE_CONDITION};
pub(crate) use locals::{Formal, Lifetime, declare_block};
pub(crate) use nets::declare_nets;
pub(crate) use parameters::{Override, declare_parameter};
pub(crate) use place::{Descendant, Namespace, Place};
pub(crate) use ports::{declare_ports, settle_ports};
pub(crate) use scopes::{Mode, Scalar, Scopes};
pub(crate) use symbols::{NetFacts, ObjectKind, SymbolTable};
pub(crate) use unknown::{UnknownName, escaped_twin};
