//! Draws the routed wires between two columns.

use std::io::{self, Write};

use super::geometry::{Grid, Point, STEP};
use super::symbols::{wire_class, write_junction};
use crate::picture::layout::Trunk;
use crate::picture::part::Part;

/// The space between two columns, at its place on the page.
pub(super) struct Channel<'a> {
    parts: &'a [Part],
    trunks: Vec<Trunk>,
    grid: Grid,
    left: i32,
    right: i32,
}

impl<'a> Channel<'a> {
    /// The channel starts at `left`, and ends two steps after its last track.
    pub fn new(parts: &'a [Part], trunks: Vec<Trunk>, grid: Grid, left: i32) -> Self {
        let last_track = trunks.iter().map(|trunk| trunk.track).max().unwrap_or(0);
        Self {
            parts,
            trunks,
            grid,
            left,
            right: left + STEP * (last_track as i32 + 2),
        }
    }

    /// A dogleg may reach below every slot, so a channel can make the page taller.
    pub fn bottom_right(&self) -> Point {
        let bottoms = self.trunks.iter().map(|trunk| trunk.interval().bottom);
        Point {
            x: self.right,
            y: self.grid.y(bottoms.max().unwrap_or(0)),
        }
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        for trunk in &self.trunks {
            let driver = &self.parts[trunk.net.index()];
            let class = wire_class(driver);
            write!(out, r#"<path class="{class}" d="{}"/>"#, self.path(trunk))?;

            for height in trunk.junctions() {
                let centre = Point {
                    x: self.track_x(trunk.track),
                    y: self.grid.y(height),
                };
                write_junction(driver, centre, out)?;
            }
            writeln!(out)?;
        }
        Ok(())
    }

    /// The path data for a trunk's entry, its run along the track, and its exits.
    fn path(&self, trunk: &Trunk) -> String {
        let x = self.track_x(trunk.track);
        let mut path = String::new();

        if trunk.has_track() {
            let start_x = trunk
                .from_track
                .map_or(self.left, |track| self.track_x(track));
            path += &format!("M{start_x} {}H{x}", self.grid.y(trunk.entry));

            let interval = trunk.interval();
            let top = self.grid.y(interval.top);
            let bottom = self.grid.y(interval.bottom);
            path += &format!("M{x} {top}V{bottom}");
        }

        if !trunk.is_continued {
            for &exit in &trunk.exits {
                path += &format!("M{x} {}H{}", self.grid.y(exit), self.right);
            }
        }

        path
    }

    /// Track 0 is the left edge, so the exits of a straight wire cross the whole channel.
    fn track_x(&self, track: usize) -> i32 {
        self.left + STEP * track as i32
    }
}
