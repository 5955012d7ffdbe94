//! An elaborated design: the arena of gates, its ports, and where each gate came from.
//!
//! The folder has three layers, which a [`Circuit`] puts together.
//!
//! - The logic has no names, and is all that an engine sees. It is an [`Arena`] of [`Node`]s. A
//!   [`Goal`] asks about one node, and its [`Answer`] may hold an [`Assignment`] of the inputs.
//! - The interface names the arena's inputs and outputs, as [`Port`]s and [`Bus`]es. It also says
//!   which of them belong to a [`Register`] or a [`BlackBox`].
//! - The [`Origins`] lead from any node back to the source, through the [`Hierarchy`] of modules.

mod alias;
mod arena;
mod assignment;
mod black_box;
mod bounds;
mod bus;
mod cones;
mod elaborated;
mod generated;
mod goal;
mod hierarchy;
mod layout;
mod machine;
mod node;
mod origins;
mod port;
mod power;
#[cfg(test)]
pub(crate) mod random;
mod register;
mod run;
mod tseitin;
mod unknown;

pub(crate) use alias::Alias;
pub(crate) use arena::Arena;
pub(crate) use assignment::{Assignment, COUNTING_WORDS};
pub(crate) use black_box::{BlackBox, BoxPin};
pub(crate) use bounds::Bounds;
pub(crate) use bus::Bus;
pub(crate) use cones::ConeBatch;
pub(crate) use elaborated::{Circuit, GateCounts, Probe, Reading};
pub(crate) use generated::{is_generated, is_numbered_by_yosys};
pub(crate) use goal::{Answer, Goal};
pub(crate) use hierarchy::{Hierarchy, Site};
pub(crate) use layout::{Child, Layout, LayoutId, Net, Scope, ScopeId};
pub(crate) use machine::{Machine, StateBit, Trace};
pub(crate) use node::{Node, NodeId};
pub(crate) use origins::{NetBit, Origins};
pub(crate) use port::{Port, PortBit, Role, split_index};
pub(crate) use power::is_power_name;
pub(crate) use register::{Initial, Naming, Register, Timing};
pub(crate) use run::{ClockEdge, Run, Waveform};
pub(crate) use tseitin::Tseitin;
pub(crate) use unknown::{BusDriver, BusFault, BusState, UnknownSource, Unknowns};
