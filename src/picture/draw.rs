//! Draws a scene in a medium, at a size that the medium can bear.

use std::io::{self, Write};
use std::path::Path;

use super::cone::Extent;
use super::scene::Scene;
use super::schematic::Schematic;
use super::{dot, layout, svg};

/// More gates than this are hard to follow on a screen.
const MOST_READABLE_GATES: usize = 200;
/// The wires between more gates than this take too long to lay out.
const MOST_DRAWABLE_GATES: usize = 2_000;
/// Laying out also takes too long if wires pass a column more often than this. That number can
/// grow as the square of the depth, so a limit on the gates does not bound it enough.
const MOST_PASSING_SLOTS: usize = 30_000;

/// The kind of file that a picture is written to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Medium {
    Svg,
    /// The language of Graphviz.
    Dot,
}

impl Medium {
    /// The medium that the path's extension names, in upper or lower case.
    pub fn of_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "svg" => Some(Self::Svg),
            "dot" => Some(Self::Dot),
            _ => None,
        }
    }
}

/// Writes the picture, and returns sentences that say what it leaves out.
///
/// `depth` is how many gates back from the roots to go, if the user chose that.
pub(crate) fn draw(
    scene: &Scene,
    medium: Medium,
    depth: Option<usize>,
    out: &mut dyn Write,
) -> io::Result<Vec<String>> {
    let extent = Extent {
        gates: most_gates(scene, medium, depth),
        depth: depth.unwrap_or(usize::MAX),
    };
    let schematic = match medium {
        Medium::Svg => schematic_that_can_be_laid_out(scene, extent),
        Medium::Dot => Schematic::new(scene, extent),
    };

    match medium {
        Medium::Svg => svg::write(&schematic, out)?,
        Medium::Dot => dot::write(&schematic, out)?,
    }

    let mut omissions = schematic.omissions;
    if schematic.is_cut && depth.is_some_and(|wanted| schematic.depth < wanted) {
        omissions.push("A deeper picture is too large for SVG; a `.dot` file has no limit.".into());
    }
    Ok(omissions)
}

/// A picture stays readable, unless the user asked for a depth or gave Graphviz a whole design.
fn most_gates(scene: &Scene, medium: Medium, depth: Option<usize>) -> usize {
    match medium {
        Medium::Svg if depth.is_some() => MOST_DRAWABLE_GATES,
        Medium::Dot if depth.is_some() || scene.is_whole_design => usize::MAX,
        Medium::Svg | Medium::Dot => MOST_READABLE_GATES,
    }
}

/// Gives up a quarter of the depth at a time, until few enough wires pass columns.
fn schematic_that_can_be_laid_out(scene: &Scene, mut extent: Extent) -> Schematic {
    let mut schematic = Schematic::new(scene, extent);
    while schematic.depth > 1 && layout::passing_slot_count(&schematic.parts) > MOST_PASSING_SLOTS {
        extent.depth = schematic.depth * 3 / 4;
        schematic = Schematic::new(scene, extent);
    }
    schematic
}
