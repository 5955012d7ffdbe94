//! `convert` to SVG and DOT, and `--draw`. Unit tests hold the geometry.

use crate::support::{Scratch, gatesat, list, project_text, text};

/// Names that would be markup in SVG or DOT, if they were not escaped.
const ODD_NAMES: [&str; 5] = [
    "</text><script>x</script>",
    "a&amp;b",
    "q\"];evil[label=\"",
    "back\\N\\",
    "]]>größe",
];

/// Prints each text of an SVG file on a line, and fails if the file holds a script.
const PRINT_SVG_TEXTS: &str = "\
import sys
from xml.etree import ElementTree

for element in ElementTree.parse(sys.argv[1]).iter():
    assert not element.tag.endswith('script')
    if element.tag.endswith('}text'):
        print(''.join(element.itertext()))
";

fn with_odd_names() -> Scratch {
    let [a, b, c, inner, output] = ODD_NAMES.map(|name| format!("\\{name} "));
    Scratch::of(format!(
        r"module \<m> (input {a}, {b}, {c}, output {output});
            and ({inner}, {a}, {b});
            xor ({output}, {inner}, {c});
          endmodule"
    ))
}

fn with_example(name: &str) -> Scratch {
    Scratch::of(project_text(&format!("examples/{name}")))
}

/// The lines of text that an XML parser finds.
fn svg_texts(scratch: &Scratch, file: &str) -> Vec<String> {
    let run = scratch.run("python3", &["-X", "utf8", "-c", PRINT_SVG_TEXTS, file]);
    run.expect(0).stdout.lines().map(String::from).collect()
}

/// Each label is written as `name=value`, whatever spaces the picture has around the `=`.
#[track_caller]
fn assert_labels(picture: &str, labels: &[&str]) {
    let unspaced = picture.replace(" = ", "=");
    for label in labels {
        assert!(unspaced.contains(label), "{label}: {picture}");
    }
}

#[test]
#[ignore = "needs Graphviz and Python"]
fn names_stay_text_for_graphviz_and_an_xml_parser() {
    let scratch = with_odd_names();
    scratch.gatesat("convert design.v -o own.svg").expect(0);
    scratch.gatesat("convert design.v -o design.dot").expect(0);
    let graphviz = scratch.run("dot", &["-Tsvg", "design.dot", "-o", "laid.svg"]);
    assert_eq!(graphviz.expect(0).stderr, "");

    for file in ["own.svg", "laid.svg"] {
        let texts = svg_texts(&scratch, file);
        for name in ODD_NAMES.iter().chain(&["<m>"]) {
            assert!(
                texts.iter().any(|text| text == name),
                "{file} lacks {name}: {texts:?}"
            );
        }
    }
}

#[test]
fn the_wires_carry_the_witness() {
    let scratch = Scratch::of(
        "module m(input a, b, c, output y);
           nor (t, a, b);
           and (y, t, c);
         endmodule",
    );
    let solved = scratch.gatesat("solve design.v --draw y.svg").expect(0);
    assert!(solved.stdout.contains("The picture is in y.svg."));
    scratch
        .gatesat("prove design.v --that '!y' --draw y.dot")
        .expect(1);

    for file in ["y.svg", "y.dot"] {
        assert_labels(&scratch.read(file), &["a=0", "b=0", "c=1", "t=1"]);
    }
}

/// Whether, in a DOT file, the gate that drives this net has the star of the unsat core.
fn is_marked(picture: &str, net: &str) -> bool {
    let end_of_label = format!("\\n{net}\"");
    let gate = picture.lines().find(|line| line.contains(&end_of_label));
    gate.expect(net).contains(" *")
}

#[test]
fn only_the_core_is_marked() {
    let scratch = Scratch::of(
        "module m(input a, b, c, output y);
           or (free, b, c);
           not (n, a);
           and (never, a, n);
           and (y, never, free);
         endmodule",
    );
    scratch
        .gatesat("solve design.v --why --draw y.dot")
        .expect(1);

    let picture = scratch.read("y.dot");
    assert!(is_marked(&picture, "never"));
    assert!(is_marked(&picture, "n"));
    assert!(!is_marked(&picture, "free"));
}

#[test]
fn a_comparison_is_drawn_and_explained() {
    let module = |body| format!("module m(input a, b, output y); {body} endmodule");
    let scratch = Scratch::of(module("nand (y, a, b);"))
        .with("same.v", module("assign y = ~a | ~b;"))
        .with("other.v", module("xor (y, a, b);"));

    scratch
        .gatesat("equiv design.v other.v --draw y.svg")
        .expect(1);
    assert_labels(
        &scratch.read("y.svg"),
        &["a=0", "b=0", "left y=1", "right y=0"],
    );

    let report = scratch
        .gatesat("equiv design.v same.v --why --draw y.dot --format json")
        .expect(0)
        .json();
    assert!(report["why"].is_object(), "{report}");
    assert!(scratch.read("y.dot").contains("NAND *"), "{report}");
}

#[test]
fn a_large_cone_is_cut_and_says_so() {
    let scratch = with_example("mul.v");

    let cut = scratch
        .gatesat("convert design.v -o all.svg --format json")
        .expect(0)
        .json();
    let [omission] = list(&cut["omissions"]) else {
        panic!("{cut}");
    };
    assert!(text(omission).contains("depth"), "{omission}");
    assert!(scratch.read("all.svg").contains("depth"), "{omission}");

    let printed = scratch
        .gatesat("solve design.v --output p[7] --draw p.svg --depth 2")
        .expect(0)
        .stdout;
    assert!(printed.contains("depth of 2 gates"), "{printed}");
    assert!(
        scratch.read("p.svg").contains("depth of 2 gates"),
        "{printed}"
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
    let is_called_whole_at = |depth: u32| {
        let command = format!("solve design.v --output fault --why --draw y.dot --depth {depth}");
        scratch.gatesat(&command).expect(1);
        scratch
            .read("y.dot")
            .contains("marked * leave no other answer")
    };

    assert!(!is_called_whole_at(1));
    assert!(is_called_whole_at(9));
}

#[test]
fn long_wires_limit_the_depth_too() {
    // Each gate of the chain has an input of its own, whose wire passes all the gates before it.
    let mut design = String::from("module m(input t0, input [998:0] a, output t999);\n");
    for gate in 0..999 {
        design += &format!("xor (t{}, t{gate}, a[{gate}]);\n", gate + 1);
    }
    design += "endmodule";

    let run = Scratch::of(design).gatesat("convert design.v -o y.svg --depth 999 --format json");
    let report = run.expect(0).json();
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

    let unknown_format = scratch.gatesat("solve design.v --draw y.png");
    assert!(unknown_format.expect(2).stderr.contains(".svg or .dot"));

    let missing_folder = scratch.gatesat("solve design.v --draw no/y.svg --format json");
    assert_eq!(missing_folder.expect(2).codes(), ["unwritable-file"]);

    let same_file =
        scratch.gatesat("solve design.v --draw y.svg --testbench ./y.svg --format json");
    assert_eq!(same_file.expect(2).codes(), ["bad-argument"]);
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

    assert!(scratch.read("alarm.svg") == project_text("docs/alarm.svg"));
}
