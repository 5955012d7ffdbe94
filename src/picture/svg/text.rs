//! Makes any text safe for XML, and estimates how wide it will be drawn.

use crate::support::text::printable;

/// A little more than the advance of a 12-pixel monospaced font.
const LETTER_WIDTH: f32 = 7.3;

/// Letters from here on, beyond the alphabets of Europe, may be twice as wide.
const FIRST_WIDE_LETTER: char = '\u{1100}';

/// The text as it must stand in an element. XML cannot hold control characters, or the last two
/// characters of the first plane, even as references, so those are replaced.
pub(super) fn escaped(text: &str) -> String {
    printable(text)
        .replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}

pub(super) fn text_width(text: &str) -> i32 {
    let cells: u32 = printable(text)
        .chars()
        .map(|letter| if letter < FIRST_WIDE_LETTER { 1 } else { 2 })
        .sum();
    (cells as f32 * LETTER_WIDTH).ceil() as i32
}
