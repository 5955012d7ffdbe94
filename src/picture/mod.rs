//! Schematics, as SVG or for Graphviz.
//!
//! `gates` finds the usual gates in the arena, and `schematic` chooses those to show. For SVG,
//! `place` puts them in columns and `route` lays the wires in the channels between those.

mod dot;
mod gates;
mod layout;
mod schematic;
mod svg;

use std::io::{self, Write};
use std::path::Path;

use self::schematic::{Extent, Schematic};
use crate::circuit::{Arena, Assignment, NodeId};

/// What a picture is to show.
pub(crate) struct Scene<'a> {
    pub arena: &'a Arena,
    /// For the arena's first nodes, the net that carries each.
    pub names: Vec<Option<String>>,
    /// What stands on the right, with its name.
    pub roots: Vec<(String, NodeId)>,
    /// The inputs whose values are shown on the wires.
    pub pattern: Option<&'a Assignment>,
    /// The gates to mark as the reason for a verdict.
    pub core: Vec<NodeId>,
    /// Inputs that no root reads are then drawn too, and Graphviz is given every gate.
    pub is_whole_design: bool,
    /// The title, and then any remarks.
    pub captions: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Medium {
    Svg,
    Dot,
}

impl Medium {
    pub fn of_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "svg" => Some(Self::Svg),
            "dot" => Some(Self::Dot),
            _ => None,
        }
    }
}

/// More gates than this are hard to follow on a screen.
const READABLE: usize = 200;
/// Wires between more gates than this take too long to lay out.
const DRAWABLE: usize = 2_000;
/// The same for wires that pass a column, which can grow as the square of the depth.
const MOST_PASSING: usize = 30_000;

/// `depth` is how many gates back from the roots to go, if the user chose that. Returns what was
/// left out.
pub(crate) fn draw(
    scene: &Scene,
    medium: Medium,
    depth: Option<usize>,
    out: &mut dyn Write,
) -> io::Result<Vec<String>> {
    let gates = match (medium, depth) {
        (Medium::Svg, Some(_)) => DRAWABLE,
        (Medium::Dot, _) if depth.is_some() || scene.is_whole_design => usize::MAX,
        _ => READABLE,
    };
    let mut schematic = Schematic::new(
        scene,
        Extent {
            gates,
            depth: depth.unwrap_or(usize::MAX),
        },
    );
    while medium == Medium::Svg
        && schematic.depth > 1
        && layout::passing_count(&schematic.parts) > MOST_PASSING
    {
        schematic = Schematic::new(
            scene,
            Extent {
                gates,
                depth: schematic.depth * 3 / 4,
            },
        );
    }
    if schematic.is_cut && depth.is_some_and(|wanted| schematic.depth < wanted) {
        schematic
            .omissions
            .push("A deeper picture is too large for SVG; a `.dot` file has no limit.".into());
    }
    match medium {
        Medium::Svg => svg::write(&schematic, out)?,
        Medium::Dot => dot::write(&schematic, out)?,
    }
    Ok(schematic.omissions)
}
