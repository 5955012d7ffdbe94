//! Writes a schematic as SVG.

mod document;
#[cfg(test)]
mod tests;

pub(super) use document::write;
