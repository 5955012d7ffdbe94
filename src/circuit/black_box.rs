//! The instances whose insides are left out.
//!
//! Like a flip-flop, a black box is cut out of the arena. Each of its outputs becomes an input port
//! of the circuit, which may have any value, and each of its inputs becomes an output port.

use crate::source::Span;

/// One instance.
#[derive(Clone, Debug)]
pub(crate) struct BlackBox {
    /// Its path, such as `core.ram`.
    pub name: String,
    /// Whether a person chose that name, and not a tool.
    pub is_named_by_user: bool,
    pub module: String,
    /// Each as `NAME = value`, sorted. Instances that differ in these may do different things.
    pub parameters: Vec<String>,
    pub span: Span,
    /// What it gives, among the circuit's inputs.
    pub results: Vec<BoxPin>,
    /// What it is fed, among the circuit's outputs.
    pub feeds: Vec<BoxPin>,
}

/// A port of a black box.
#[derive(Clone, Debug)]
pub(crate) struct BoxPin {
    /// The module's name for it.
    pub name: String,
    /// The index of the circuit's port.
    pub port: usize,
}
