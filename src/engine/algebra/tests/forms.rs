//! Builds arithmetic in many ways, straight into an arena.

use crate::circuit::{Arena, NodeId};

pub type Bits = Vec<NodeId>;

/// The bits that are still to be added in each column.
type Columns = Vec<Vec<NodeId>>;

/// How to build a multiplier.
#[derive(Clone, Copy, Debug)]
pub struct Make {
    pub products: Products,
    pub adder: Adder,
    /// The seed of the order in which the tree takes the bits of each column.
    pub tree: u64,
}

#[derive(Clone, Copy, Debug)]
pub enum Products {
    Simple,
    /// Booth's recoding, with two bits at a time.
    Booth,
}

#[derive(Clone, Copy, Debug)]
pub enum Adder {
    Ripple,
    KoggeStone,
    Sklansky,
}

impl Make {
    pub fn random(rng: &mut fastrand::Rng) -> Self {
        Self {
            products: [Products::Simple, Products::Booth][rng.usize(..2)],
            adder: [Adder::Ripple, Adder::KoggeStone, Adder::Sklansky][rng.usize(..3)],
            tree: rng.u64(..),
        }
    }

    /// `a * b + c`, where all three are as wide as the result.
    pub fn multiply_add(self, arena: &mut Arena, a: &[NodeId], b: &[NodeId], c: &[NodeId]) -> Bits {
        let mut columns: Columns = c.iter().map(|&bit| vec![bit]).collect();
        match self.products {
            Products::Simple => add_simple_products(arena, a, b, &mut columns),
            Products::Booth => add_booth_products(arena, a, b, &mut columns),
        }

        let rows = compress(arena, columns, self.tree);
        self.adder.add(arena, &rows[0], &rows[1])
    }
}

/// `a * b + c` as on paper, with a ripple adder for each row.
pub fn row_by_row(arena: &mut Arena, a: &[NodeId], b: &[NodeId], c: &[NodeId]) -> Bits {
    let mut sum = c.to_vec();
    for (shift, &factor) in b.iter().enumerate() {
        let mut row = vec![NodeId::FALSE; shift];
        row.extend(
            a[..a.len() - shift]
                .iter()
                .map(|&bit| arena.all([bit, factor])),
        );
        sum = Adder::Ripple.add(arena, &sum, &row);
    }
    sum
}

fn add_simple_products(arena: &mut Arena, a: &[NodeId], b: &[NodeId], columns: &mut Columns) {
    for (shift, &factor) in b.iter().enumerate() {
        for (column, &bit) in columns[shift..].iter_mut().zip(a) {
            column.push(arena.all([bit, factor]));
        }
    }
}

fn add_booth_products(arena: &mut Arena, a: &[NodeId], b: &[NodeId], columns: &mut Columns) {
    let bit = |word: &[NodeId], place: usize| word.get(place).copied().unwrap_or(NodeId::FALSE);

    for shift in (0..b.len()).step_by(2) {
        let [low, middle, high] = [shift.wrapping_sub(1), shift, shift + 1].map(|it| bit(b, it));
        let once = xor(arena, low, middle);
        let changes = xor(arena, middle, high);
        let not_once = arena.not(once);
        let twice = arena.all([changes, not_once]);

        columns[shift].push(high);
        for (place, column) in columns[shift..].iter_mut().enumerate() {
            let doubled = bit(a, place.wrapping_sub(1));
            let terms = [arena.all([once, a[place]]), arena.all([twice, doubled])];
            let magnitude = arena.any(terms);
            column.push(xor(arena, magnitude, high));
        }
    }
}

/// Adds with full adders until two rows are left.
fn compress(arena: &mut Arena, mut columns: Columns, seed: u64) -> [Bits; 2] {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut rows = [Bits::new(), Bits::new()];

    for place in 0..columns.len() {
        let mut column = std::mem::take(&mut columns[place]);
        column.retain(|&bit| bit != NodeId::FALSE);
        let products = column.len() / 2;
        rng.shuffle(&mut column[..products]);

        while let [x, y, z, ..] = column[..] {
            column.drain(..3);
            let half = xor(arena, x, y);
            column.push(xor(arena, half, z));
            let carries = [arena.all([x, y]), arena.all([half, z])];
            if let Some(next) = columns.get_mut(place + 1) {
                next.push(arena.any(carries));
            }
        }

        for row in &mut rows {
            row.push(column.pop().unwrap_or(NodeId::FALSE));
        }
    }
    rows
}

impl Adder {
    pub fn add(self, arena: &mut Arena, x: &[NodeId], y: &[NodeId]) -> Bits {
        let halves: Bits = x.iter().zip(y).map(|(&x, &y)| xor(arena, x, y)).collect();
        let mut propagates = halves.clone();
        let mut generates: Bits = x.iter().zip(y).map(|(&x, &y)| arena.all([x, y])).collect();

        for [upper, lower] in self.prefix_steps(x.len()) {
            let propagated = arena.all([propagates[upper], generates[lower]]);
            generates[upper] = arena.any([generates[upper], propagated]);
            propagates[upper] = arena.all([propagates[upper], propagates[lower]]);
        }

        let carries = std::iter::once(NodeId::FALSE).chain(generates);
        halves
            .into_iter()
            .zip(carries)
            .map(|(half, carry)| xor(arena, half, carry))
            .collect()
    }

    /// Each step has a column take in the group of columns that ends at a lower one.
    fn prefix_steps(self, width: usize) -> Vec<[usize; 2]> {
        let spans = (0..width.next_power_of_two().ilog2()).map(|level| 1 << level);
        let downwards = |span| (span..width).rev().map(move |upper| (upper, span));
        match self {
            Self::Ripple => (1..width).map(|upper| [upper, upper - 1]).collect(),
            Self::KoggeStone => spans
                .flat_map(downwards)
                .map(|(upper, span)| [upper, upper - span])
                .collect(),
            Self::Sklansky => spans
                .flat_map(downwards)
                .filter(|(upper, span)| upper & span != 0)
                .map(|(upper, span)| [upper, upper / span * span - 1])
                .collect(),
        }
    }
}

fn xor(arena: &mut Arena, a: NodeId, b: NodeId) -> NodeId {
    match (a, b) {
        (NodeId::FALSE, other) | (other, NodeId::FALSE) => other,
        _ => arena.xor(a, b),
    }
}
