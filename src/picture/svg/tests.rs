//! Reads the SVG of random circuits as an eye would, from its lines alone.

use crate::picture::cone::Extent;
use crate::picture::part::Shape;
use crate::picture::schematic::tests::random_schematic;

type Point = (i32, i32);

/// The text between the first `before` and the next `after`.
fn between<'a>(text: &'a str, before: &str, after: &str) -> Option<&'a str> {
    Some(text.split_once(before)?.1.split_once(after)?.0)
}

fn numbers(text: &str) -> Vec<i32> {
    text.split(|c: char| !c.is_ascii_digit())
        .filter_map(|number| number.parse().ok())
        .collect()
}

/// The level and upright lines of all wires in the text, each from its upper or left end.
fn wires(text: &str) -> Vec<[Point; 2]> {
    let paths = text
        .split("<path class=\"wire")
        .skip(1)
        .filter_map(|path| between(path, "d=\"M", "\""));
    let line = |step: &str| {
        let [x, y, to] = numbers(step)[..] else {
            panic!("{step}")
        };
        [(x, y), if step.contains('H') { (to, y) } else { (x, to) }]
    };
    paths
        .flat_map(|path| path.split('M'))
        .map(line)
        .filter(|[from, to]| from != to)
        .collect()
}

fn is_on((x, y): Point, [from, to]: [Point; 2]) -> bool {
    (from.0..=to.0).contains(&x) && (from.1..=to.1).contains(&y)
}

/// Lines join where one ends on the other, and not where they only cross.
fn net_at(start: Point, lines: &[[Point; 2]]) -> Vec<[Point; 2]> {
    let (mut net, mut rest): (Vec<_>, Vec<_>) = lines.iter().partition(|&&line| is_on(start, line));
    let mut next = 0;
    while let Some(&line) = net.get(next) {
        let joins = |other: &mut [Point; 2]| {
            (0..2).any(|end| is_on(other[end], line) || is_on(line[end], *other))
        };
        net.extend(rest.extract_if(.., joins));
        next += 1;
    }
    net
}

#[test]
fn the_wires_join_what_the_circuit_joins_and_keep_out_of_gates() {
    for seed in 0..150 {
        let mut schematic = random_schematic(
            seed,
            Extent {
                gates: 200,
                depth: 2 + seed as usize % 20,
            },
        );
        for (id, part) in schematic.parts.iter_mut().enumerate() {
            part.name = Some(format!("p{id}"));
            part.shape = if matches!(part.shape, Shape::Constant(_) | Shape::Cut) {
                Shape::Input
            } else {
                part.shape
            };
        }
        let mut svg = Vec::new();
        super::write(&schematic, &mut svg).unwrap();
        let (svg, parts) = (String::from_utf8(svg).unwrap(), &schematic.parts);
        let lines = wires(&svg);
        for dot in svg
            .split("<circle")
            .skip(1)
            .map(|circle| numbers(between(circle, "cx", "r=").unwrap()))
        {
            let (x, y) = (dot[0], dot[1]);
            let is_near = |&&[from, to]: &&[Point; 2]| {
                is_on((x, y), [(from.0 - 9, from.1 - 9), (to.0 + 9, to.1 + 9)])
            };
            assert!(
                lines
                    .iter()
                    .filter(is_near)
                    .all(|&line| is_on((x, y), line)),
                "seed {seed}: the dot at {x},{y}"
            );
        }
        let (mut outputs, mut pins, mut boxes) = (Vec::new(), Vec::new(), Vec::<[Point; 2]>::new());
        for group in svg.lines().filter(|line| line.starts_with("<g>")) {
            let id = numbers(between(group, "<title>", "<").unwrap())[0] as usize;
            if let Some(port) = between(group, "class=\"port\" d=\"M", "l").map(numbers) {
                match parts[id].shape {
                    Shape::Output => pins.push(((port[0], port[1] + 5), id)),
                    _ => outputs.push(((port[0] + 8, port[1] + 5), id)),
                }
                continue;
            }
            let own = wires(group);
            let (output, inputs) = own.split_last().unwrap();
            outputs.push((output[0], id));
            pins.extend(inputs.iter().map(|pin| (pin[0], id)));
            let [x, y] = numbers(between(group, "translate(", ")").unwrap())[..] else {
                panic!("{group}")
            };
            let half = (10 * inputs.len() as i32).max(14);
            let body = [(x + 1, y - half), (x + 52, y + half)];
            let meets = |[from, to]: &&[Point; 2]| {
                from.0 <= body[1].0 && to.0 >= body[0].0 && from.1 <= body[1].1 && to.1 >= body[0].1
            };
            assert!(
                lines.iter().filter(meets).all(|line| own.contains(line)),
                "seed {seed}: a wire crosses p{id}"
            );
            assert_eq!(
                boxes.iter().find(meets),
                None,
                "seed {seed}: a gate overlaps p{id}"
            );
            boxes.push(body);
        }
        assert_eq!(
            outputs.len(),
            parts
                .iter()
                .filter(|part| part.shape != Shape::Output)
                .count()
        );
        for (start, id) in outputs {
            let net = net_at(start, &lines);
            let mut drawn: Vec<_> = pins
                .iter()
                .filter(|pin| net.iter().any(|&line| is_on(pin.0, line)))
                .map(|pin| pin.1)
                .collect();
            drawn.sort_unstable();
            let reads = |reader: usize| {
                parts[reader]
                    .reads
                    .iter()
                    .filter(|read| read.index() == id)
                    .map(move |_| reader)
            };
            assert_eq!(
                drawn,
                (0..parts.len()).flat_map(reads).collect::<Vec<_>>(),
                "seed {seed}, p{id}"
            );
        }
    }
}
