//! What the writers share.
//!
//! A writer gets a flat circuit, and writes only the gates that an output depends on. Flip-flops
//! are ports of that circuit like any other. The hard part is the names: `names` fits those of the
//! ports to a format's rules, and `nets` goes on to name every gate, for formats that give each a
//! line.

mod names;
mod nets;

pub(super) use names::{WantedName, distinct_names, inner_net_prefix, legal_name};
pub(super) use nets::{Function, NameRules, NamedNets};
