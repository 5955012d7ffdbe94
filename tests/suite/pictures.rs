//! `convert` to SVG and DOT, and `--draw`. Unit tests hold the geometry.

use crate::support::{Scratch, gatesat, list, project};

const NAMES: [&str; 5] = [
    "</text><script>x</script>",
    "a&amp;b",
    "q\"];evil[label=\"",
    "back\\N\\",
    "]]>größe",
];

fn with_odd_names() -> Scratch {
    let [a, b, c, d, y] = NAMES.map(|name| format!("\\{name} "));
    Scratch::of(format!(
        "module \\<m> (input {a}, {b}, {c}, output {y}); and ({d}, {a}, {b}); xor ({y}, {d}, {c}); endmodule"
    ))
}

fn with_example(name: &str) -> Scratch {
    Scratch::of(std::fs::read(project().join("examples").join(name)).unwrap())
}

/// The lines of text that an XML parser finds.
fn texts(scratch: &Scratch, file: &str) -> Vec<String> {
    let script = "import sys, xml.etree.ElementTree as x
for e in x.parse(sys.argv[1]).iter():
    assert not e.tag.endswith('script')
    if e.tag.endswith('}text'): print(''.join(e.itertext()))";
    scratch
        .run("python3", &["-X", "utf8", "-c", script, file])
        .expect(0)
        .stdout
        .lines()
        .map(String::from)
        .collect()
}

#[test]
#[ignore = "needs Graphviz and Python"]
fn names_stay_text_for_graphviz_and_an_xml_parser() {
    let scratch = with_odd_names();
    scratch.gatesat("convert design.v -o own.svg").expect(0);
    scratch.gatesat("convert design.v -o design.dot").expect(0);
    assert_eq!(
        scratch
            .run("dot", &["-Tsvg", "design.dot", "-o", "laid.svg"])
            .expect(0)
            .stderr,
        ""
    );
    for file in ["own.svg", "laid.svg"] {
        let texts = texts(&scratch, file);
        for name in NAMES.iter().chain(&["<m>"]) {
            assert!(
                texts.iter().any(|text| text == name),
                "{file} lacks {name}: {texts:?}"
            );
        }
    }
}

#[test]
fn the_wires_carry_the_witness() {
    let scratch =
        Scratch::of("module m(input a, b, c, output y); nor (t, a, b); and (y, t, c); endmodule");
    assert!(
        scratch
            .gatesat("solve design.v --draw y.svg")
            .expect(0)
            .stdout
            .contains("The picture is in y.svg.")
    );
    scratch
        .gatesat("prove design.v --that '!y' --draw y.dot")
        .expect(1);
    for (file, label) in ["y.svg", "y.dot"]
        .into_iter()
        .flat_map(|file| ["a=0", "b=0", "c=1", "t=1"].map(|label| (file, label)))
    {
        assert!(
            scratch.read(file).replace(" = ", "=").contains(label),
            "{label}: {}",
            scratch.read(file)
        );
    }
}

#[test]
fn only_the_core_is_marked() {
    let scratch = Scratch::of(
        "module m(input a, b, c, output y); or (free, b, c); not (n, a); and (never, a, n); and (y, never, free); endmodule",
    );
    scratch
        .gatesat("solve design.v --why --draw y.dot")
        .expect(1);
    let picture = scratch.read("y.dot");
    let is_marked = |net: &str| {
        picture
            .lines()
            .find(|line| line.contains(&format!("\\n{net}\"")))
            .expect(net)
            .contains(" *")
    };
    assert_eq!(["never", "n", "free"].map(is_marked), [true, true, false]);
}

#[test]
fn a_comparison_is_drawn_and_explained() {
    let scratch = Scratch::of("module m(input a, b, output y); nand (y, a, b); endmodule")
        .with(
            "same.v",
            "module m(input a, b, output y); assign y = ~a | ~b; endmodule",
        )
        .with(
            "other.v",
            "module m(input a, b, output y); xor (y, a, b); endmodule",
        );
    scratch
        .gatesat("equiv design.v other.v --draw y.svg")
        .expect(1);
    let picture = scratch.read("y.svg").replace(" = ", "=");
    assert!(
        ["a=0", "b=0", "left y=1", "right y=0"]
            .iter()
            .all(|label| picture.contains(label)),
        "{picture}"
    );
    let report = scratch
        .gatesat("equiv design.v same.v --why --draw y.dot --format json")
        .expect(0)
        .json();
    assert!(
        report["why"].is_object() && scratch.read("y.dot").contains("NAND *"),
        "{report}"
    );
}

#[test]
fn a_large_cone_is_cut_and_says_so() {
    let scratch = with_example("mul.v");
    let report = scratch
        .gatesat("convert design.v -o all.svg --format json")
        .expect(0)
        .json();
    let [omission] = list(&report["omissions"]) else {
        panic!("{report}")
    };
    assert!(
        omission.as_str().unwrap().contains("depth") && scratch.read("all.svg").contains("depth"),
        "{omission}"
    );
    let run = scratch
        .gatesat("solve design.v --output p[7] --draw p.svg --depth 2")
        .expect(0);
    assert!(
        run.stdout.contains("depth of 2 gates")
            && scratch.read("p.svg").contains("depth of 2 gates"),
        "{}",
        run.stdout
    );
    let whole = scratch
        .gatesat("convert design.v -o all.dot --format json")
        .expect(0)
        .json();
    assert!(
        whole["omissions"].as_array().is_none_or(Vec::is_empty),
        "{whole}"
    );
}

#[test]
fn a_core_that_reaches_past_the_cut_is_not_called_whole() {
    let scratch = with_example("alarm.v");
    for (depth, is_whole) in [(1, false), (9, true)] {
        scratch
            .gatesat(&format!(
                "solve design.v --output fault --why --draw y.dot --depth {depth}"
            ))
            .expect(1);
        assert_eq!(
            scratch
                .read("y.dot")
                .contains("marked * leave no other answer"),
            is_whole
        );
    }
}

#[test]
fn long_wires_limit_the_depth_too() {
    let gates: String = (0..999)
        .map(|at| format!("xor (t{}, t{at}, a[{at}]);\n", at + 1))
        .collect();
    let scratch = Scratch::of(format!(
        "module m(input t0, input [998:0] a, output t999);\n{gates}endmodule"
    ));
    let report = scratch
        .gatesat("convert design.v -o y.svg --depth 999 --format json")
        .expect(0)
        .json();
    assert!(
        report["omissions"]
            .to_string()
            .contains("too large for SVG"),
        "{report}"
    );
}

#[test]
fn a_picture_that_cannot_be_written_is_an_error() {
    let scratch = with_example("alarm.v");
    assert!(
        scratch
            .gatesat("solve design.v --draw y.png")
            .expect(2)
            .stderr
            .contains(".svg or .dot")
    );
    assert_eq!(
        scratch
            .gatesat("solve design.v --draw no/y.svg --format json")
            .expect(2)
            .codes(),
        ["unwritable-file"]
    );
    let twice = scratch
        .gatesat("solve design.v --draw y.svg --testbench ./y.svg --format json")
        .expect(2);
    assert_eq!(twice.codes(), ["bad-argument"]);
}

#[test]
fn the_picture_in_the_readme_is_current() {
    let scratch = Scratch::new();
    let path = scratch.path().join("alarm.svg");
    gatesat(&format!(
        "solve examples/alarm.v --output fault --why --draw '{}'",
        path.display()
    ))
    .expect(1);
    assert!(
        scratch.read("alarm.svg")
            == std::fs::read_to_string(project().join("docs/alarm.svg")).unwrap()
    );
}
