//! Each design in `tests/forms` gives the result in its `.expect` file.

use std::path::{Path, PathBuf};

use crate::support::{Run, files_in, gatesat, project, table_rows};

/// The first diagnostic that a form gives.
struct Message {
    /// The name of the form's files, without an extension.
    form: &'static str,
    /// The severity and the code, with which standard error starts.
    heading: &'static str,
    /// Some of the text that follows.
    excerpt: &'static str,
}

/// A form that is not listed gives no diagnostic.
const MESSAGES: [Message; 11] = [
    Message {
        form: "blif_undefined_signal",
        heading: "error[undriven-net]",
        excerpt: "input `q` is unused",
    },
    Message {
        form: "context_width",
        heading: "warning[width-mismatch]",
        excerpt: "`~` makes the padding ones",
    },
    Message {
        form: "escaped_scalar_vs_select",
        heading: "error[unknown-net]",
        excerpt: "did you mean `\\k[2] `?",
    },
    Message {
        form: "implicit_net",
        heading: "warning[width-mismatch]",
        excerpt: "loses 1 high bit",
    },
    Message {
        form: "multiple_drivers",
        heading: "error[multiple-drivers]",
        excerpt: "first driven here",
    },
    Message {
        form: "nettype_scope",
        heading: "error[unknown-net]",
        excerpt: "did you mean `carry`?",
    },
    Message {
        form: "trailing_comma",
        heading: "warning[trailing-comma]",
        excerpt: "remove it",
    },
    Message {
        form: "true_loop",
        heading: "error[combinational-loop]",
        excerpt: "y -> t -> y",
    },
    Message {
        form: "undriven_net",
        heading: "error[undriven-net]",
        excerpt: "reaches output `y`",
    },
    Message {
        form: "unknown_cell",
        heading: "error[unknown-module]",
        excerpt: "`CELL_ONE`",
    },
    Message {
        form: "x_constant",
        heading: "error[unknown-value]",
        excerpt: "reaches `y`",
    },
];

fn design_beside(expectation: &Path) -> PathBuf {
    ["v", "blif", "aag"]
        .into_iter()
        .map(|extension| expectation.with_extension(extension))
        .find(|path| path.exists())
        .unwrap()
}

fn assert_message(form: &str, stderr: &str) {
    match MESSAGES.iter().find(|message| message.form == form) {
        Some(message) => {
            assert!(stderr.starts_with(message.heading), "{form}: {stderr}");
            assert!(stderr.contains(message.excerpt), "{form}: {stderr}");
        }
        None => assert_eq!(stderr, "", "{form}"),
    }
}

/// An expectation holds comments, which start with `#`, and the rows of a truth table, if any.
fn assert_table(form: &str, run: Run, expectation: &str) {
    let rows: Vec<_> = expectation
        .lines()
        .filter(|row| !row.starts_with('#'))
        .collect();
    if expectation.starts_with("# Error") {
        assert_eq!(run.expect(2).stdout, "", "{form}");
    } else if !rows.is_empty() {
        assert_eq!(table_rows(run), rows, "{form}");
    }
}

#[test]
fn each_form_gives_its_table_or_its_message() {
    let mut expectations = files_in(project().join("tests/forms"));
    expectations.retain(|path| path.extension().unwrap() == "expect");
    assert!(expectations.len() >= 24);

    for path in expectations {
        let form = path.file_stem().unwrap().to_str().unwrap();
        let run = gatesat(&format!(
            "eval --table '{}'",
            design_beside(&path).display()
        ));

        assert_message(form, &run.stderr);
        assert_table(form, run, &std::fs::read_to_string(&path).unwrap());
    }
}

/// Compares `FORM.v` with `FORM.b.v`.
fn compare(form: &str, options: &str) -> Run {
    gatesat(&format!(
        "equiv tests/forms/{form}.v tests/forms/{form}.b.v {options}"
    ))
}

#[test]
fn the_pairs_compare_as_they_say() {
    let by_name = compare("port_order", "").expect(0);
    assert!(by_name.stdout.contains("matched by name"));
    let by_position = compare("port_order", "--match position").expect(1);
    assert!(by_position.stdout.contains("matched by position"));

    compare("unknown_cell", "").expect(2);

    // An `x` is a don't-care on the left, and an error on the right.
    compare("x_constant", "").expect(0);
    gatesat("equiv tests/forms/x_constant.b.v tests/forms/x_constant.v").expect(2);
    compare("x_constant", "--x-as 1").expect(1);
}

#[test]
fn what_yosys_and_abc_write_is_equivalent_to_its_source() {
    let written = files_in(project().join("tests/forms/written"));
    assert_eq!(written.len(), 9);

    for path in written {
        gatesat(&format!(
            "equiv tests/forms/written/source.v '{}'",
            path.display()
        ))
        .expect(0);
    }
}
