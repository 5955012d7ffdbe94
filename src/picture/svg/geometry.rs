//! Points and sizes on the page, and the grid that turns the layout's heights into pixels.

/// A step of the grid, which is also the distance between two tracks of a channel.
pub(super) const STEP: i32 = 10;

/// A place on the page, measured from its top left corner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Point {
    pub x: i32,
    pub y: i32,
}

impl Point {
    /// The point that is so far to the right of this one, and so far below it.
    pub fn moved(self, right: i32, down: i32) -> Self {
        Self {
            x: self.x + right,
            y: self.y + down,
        }
    }

    /// The greater of each coordinate.
    pub fn max(self, other: Self) -> Self {
        Self {
            x: self.x.max(other.x),
            y: self.y.max(other.y),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Size {
    pub width: i32,
    pub height: i32,
}

/// The layout's grid, as it lies on the page.
#[derive(Clone, Copy)]
pub(super) struct Grid {
    /// Where its height 0 is, below the captions.
    pub top: i32,
}

impl Grid {
    /// Where a height of the layout is on the page.
    pub fn y(self, height: i32) -> i32 {
        self.top + STEP * height
    }
}
