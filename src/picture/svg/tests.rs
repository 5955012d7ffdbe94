//! Reads the SVG of random circuits as an eye would, from its lines alone.

use super::geometry::Point;
use crate::picture::cone::Extent;
use crate::picture::part::{Part, Shape};
use crate::picture::schematic::Schematic;
use crate::picture::schematic::tests::random_schematic;

/// A rectangle with its edges. A level or upright line is one without height or without width.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Rectangle {
    top_left: Point,
    bottom_right: Point,
}

impl Rectangle {
    fn contains(&self, point: Point) -> bool {
        (self.top_left.x..=self.bottom_right.x).contains(&point.x)
            && (self.top_left.y..=self.bottom_right.y).contains(&point.y)
    }

    fn meets(&self, other: &Self) -> bool {
        self.top_left.x <= other.bottom_right.x
            && self.bottom_right.x >= other.top_left.x
            && self.top_left.y <= other.bottom_right.y
            && self.bottom_right.y >= other.top_left.y
    }

    fn grown(&self, margin: i32) -> Self {
        Self {
            top_left: self.top_left.moved(-margin, -margin),
            bottom_right: self.bottom_right.moved(margin, margin),
        }
    }

    /// Whether this line has an end on the other.
    fn ends_on(&self, other: &Self) -> bool {
        other.contains(self.top_left) || other.contains(self.bottom_right)
    }
}

/// A place where a wire should touch a part.
struct Terminal {
    point: Point,
    part: usize,
}

/// What is seen of the parts in a picture.
#[derive(Default)]
struct Symbols {
    /// Where each net starts.
    outputs: Vec<Terminal>,
    /// Where nets are read.
    pins: Vec<Terminal>,
    /// The room that each gate takes.
    bodies: Vec<Rectangle>,
}

/// The text between the first `before` and the next `after`.
fn between<'a>(text: &'a str, before: &str, after: &str) -> Option<&'a str> {
    let (_, rest) = text.split_once(before)?;
    let (inside, _) = rest.split_once(after)?;
    Some(inside)
}

fn numbers(text: &str) -> Vec<i32> {
    text.split(|c: char| !c.is_ascii_digit())
        .filter_map(|number| number.parse().ok())
        .collect()
}

fn point(text: &str) -> Point {
    let [x, y] = numbers(text)[..] else {
        panic!("{text}")
    };
    Point { x, y }
}

/// The line of one step of a path, such as `10 20H30` or `10 20V30`.
fn line(step: &str) -> Rectangle {
    let [x, y, end] = numbers(step)[..] else {
        panic!("{step}")
    };
    let bottom_right = if step.contains('H') {
        Point { x: end, y }
    } else {
        Point { x, y: end }
    };
    Rectangle {
        top_left: Point { x, y },
        bottom_right,
    }
}

/// The level and upright lines of all wires in the text.
fn wires(text: &str) -> Vec<Rectangle> {
    text.split("<path class=\"wire")
        .skip(1)
        .filter_map(|path| between(path, "d=\"M", "\""))
        .flat_map(|path| path.split('M'))
        .map(line)
        .filter(|line| line.top_left != line.bottom_right)
        .collect()
}

/// The lines that can be reached from a point. Lines join where one ends on the other, and not
/// where they only cross.
fn net_at(start: Point, lines: &[Rectangle]) -> Vec<Rectangle> {
    let (mut net, mut rest): (Vec<Rectangle>, Vec<Rectangle>) =
        lines.iter().partition(|line| line.contains(start));

    let mut next = 0;
    while let Some(&line) = net.get(next) {
        net.extend(rest.extract_if(.., |other| other.ends_on(&line) || line.ends_on(other)));
        next += 1;
    }
    net
}

/// A schematic in which each part is named after its index, and all that read nothing are inputs.
fn numbered_schematic(seed: u64) -> Schematic {
    let depth = 2 + seed as usize % 20;
    let mut schematic = random_schematic(seed, Extent { gates: 200, depth });

    for (id, part) in schematic.parts.iter_mut().enumerate() {
        part.name = Some(format!("p{id}"));
        if matches!(part.shape, Shape::Constant(_) | Shape::Cut) {
            part.shape = Shape::Input;
        }
    }
    schematic
}

/// A wire that passed close to the dot of a junction would seem to be joined there.
fn assert_dots_are_clear_of_other_wires(svg: &str, lines: &[Rectangle], seed: u64) {
    for circle in svg.split("<circle").skip(1) {
        let dot = point(between(circle, "cx", "r=").unwrap());
        let mut near = lines.iter().filter(|line| line.grown(9).contains(dot));
        assert!(
            near.all(|line| line.contains(dot)),
            "seed {seed}: the dot at {},{}",
            dot.x,
            dot.y
        );
    }
}

impl Symbols {
    /// Finds the parts, and asserts that no gate touches another gate or the wire of another part.
    fn read(svg: &str, parts: &[Part], lines: &[Rectangle], seed: u64) -> Self {
        let mut symbols = Self::default();

        for group in svg.lines().filter(|line| line.starts_with("<g>")) {
            let part = numbers(between(group, "<title>", "<").unwrap())[0] as usize;
            match between(group, "class=\"port\" d=\"M", "l") {
                Some(corner) => symbols.add_port(point(corner), part, parts[part].shape),
                None => symbols.add_gate(group, part, lines, seed),
            }
        }
        symbols
    }

    /// `corner` is the top left one of the arrowhead.
    fn add_port(&mut self, corner: Point, part: usize, shape: Shape) {
        if shape == Shape::Output {
            let point = corner.moved(0, 5);
            self.pins.push(Terminal { point, part });
        } else {
            let point = corner.moved(8, 5);
            self.outputs.push(Terminal { point, part });
        }
    }

    fn add_gate(&mut self, group: &str, part: usize, lines: &[Rectangle], seed: u64) {
        let own_wires = wires(group);
        let (output, inputs) = own_wires.split_last().unwrap();
        let terminal = |wire: &Rectangle| Terminal {
            point: wire.top_left,
            part,
        };
        self.outputs.push(terminal(output));
        self.pins.extend(inputs.iter().map(terminal));

        let origin = point(between(group, "translate(", ")").unwrap());
        let half_height = (10 * inputs.len() as i32).max(14);
        let body = Rectangle {
            top_left: origin.moved(1, -half_height),
            bottom_right: origin.moved(52, half_height),
        };

        let mut touching = lines.iter().filter(|line| line.meets(&body));
        assert!(
            touching.all(|line| own_wires.contains(line)),
            "seed {seed}: a wire crosses p{part}"
        );
        assert_eq!(
            self.bodies.iter().find(|other| other.meets(&body)),
            None,
            "seed {seed}: a gate overlaps p{part}"
        );
        self.bodies.push(body);
    }

    /// The part of each pin that the wires from this point reach, in ascending order.
    fn readers_drawn(&self, start: Point, lines: &[Rectangle]) -> Vec<usize> {
        let net = net_at(start, lines);
        let mut readers: Vec<_> = self
            .pins
            .iter()
            .filter(|pin| net.iter().any(|line| line.contains(pin.point)))
            .map(|pin| pin.part)
            .collect();
        readers.sort_unstable();
        readers
    }
}

/// The part of each pin that reads this net in the schematic, in ascending order.
fn readers_meant(parts: &[Part], net: usize) -> Vec<usize> {
    let mut readers = Vec::new();
    for (reader, part) in parts.iter().enumerate() {
        for read in &part.reads {
            if read.index() == net {
                readers.push(reader);
            }
        }
    }
    readers
}

#[test]
fn the_wires_join_what_the_circuit_joins_and_keep_out_of_gates() {
    for seed in 0..150 {
        let schematic = numbered_schematic(seed);
        let parts = &schematic.parts;
        let mut svg = Vec::new();
        super::write(&schematic, &mut svg).unwrap();
        let svg = String::from_utf8(svg).unwrap();

        let lines = wires(&svg);
        assert_dots_are_clear_of_other_wires(&svg, &lines, seed);

        let symbols = Symbols::read(&svg, parts, &lines, seed);
        let drivers = parts.iter().filter(|part| part.shape != Shape::Output);
        assert_eq!(symbols.outputs.len(), drivers.count());

        for &Terminal { point, part } in &symbols.outputs {
            assert_eq!(
                symbols.readers_drawn(point, &lines),
                readers_meant(parts, part),
                "seed {seed}, p{part}"
            );
        }
    }
}
