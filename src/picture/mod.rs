//! Schematics of an arena, as SVG or for Graphviz.
//!
//! A picture is made in stages:
//!
//! 1. The caller says what to show, as a `scene`.
//! 2. `gates` recognises the usual gates among the arena's AND, OR and NOT, and `cone` takes as
//!    many of them as fit, going back from the outputs.
//! 3. `schematic` turns those into a list of `part`s and captions, which have no places yet.
//! 4. `dot` leaves the places to Graphviz. `svg` gets them from `layout`.
//!
//! `draw` runs the stages, and decides how large a picture may be.

mod cone;
mod dot;
mod draw;
mod gates;
mod layout;
mod part;
mod scene;
mod schematic;
mod svg;

pub(crate) use draw::{Medium, draw};
pub(crate) use scene::Scene;
