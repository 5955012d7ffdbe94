//! Writes a schematic as SVG.
//!
//! `document` has the layout made, and goes over it from left to right. It draws each `column` of
//! parts with the shapes of `symbols`, and the wires of the `channel` between each two columns.
//! Everything here is measured in pixels.

mod channel;
mod column;
mod document;
mod geometry;
mod symbols;
#[cfg(test)]
mod tests;
mod text;

pub(super) use document::write;
