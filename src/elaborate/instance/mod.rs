//! Instances of modules.
//!
//! In the first pass, `definitions` finds an instance's module, `overrides` and `defparams` work
//! out its parameter values, and `cache` has the module built with them. In the second pass,
//! `links` matches the instance's connections with the module's ports, and `connect` wires them.

mod cache;
mod connect;
mod connection_list;
mod definitions;
mod defparams;
mod links;
mod outside;
mod overrides;
mod undefined;

pub(crate) use cache::ModuleCache;
pub(crate) use connect::connect_instance;
pub(crate) use connection_list::check_each_once;
pub(crate) use definitions::{Definitions, ModuleId, check_instance};
pub(crate) use defparams::{Defparam, PendingDefparams, apply_defparams};
pub(crate) use outside::outside_defparams;
pub(crate) use overrides::{Overrides, check_settable, instance_overrides, undeclared_parameters};
pub(crate) use undefined::{UndefinedInstance, check_undefined};
