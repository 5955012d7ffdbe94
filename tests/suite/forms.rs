//! Each design in `tests/forms` gives the result in its `.expect` file.

use crate::support::{files_in, gatesat, project, table_rows};

/// The first diagnostic of the forms that have one: its code, and some of its text.
const MESSAGES: [(&str, &str, &str); 11] = [
    (
        "blif_undefined_signal",
        "error[undriven-net]",
        "input `q` is unused",
    ),
    (
        "context_width",
        "warning[width-mismatch]",
        "`~` makes the padding ones",
    ),
    (
        "escaped_scalar_vs_select",
        "error[unknown-net]",
        "did you mean `\\k[2] `?",
    ),
    (
        "implicit_net",
        "warning[width-mismatch]",
        "loses 1 high bit",
    ),
    (
        "multiple_drivers",
        "error[multiple-drivers]",
        "first driven here",
    ),
    (
        "nettype_scope",
        "error[unknown-net]",
        "did you mean `carry`?",
    ),
    ("trailing_comma", "warning[trailing-comma]", "remove it"),
    ("true_loop", "error[combinational-loop]", "y -> t -> y"),
    ("undriven_net", "error[undriven-net]", "reaches output `y`"),
    ("unknown_cell", "error[unknown-module]", "`CELL_ONE`"),
    ("x_constant", "error[unknown-value]", "reaches `y`"),
];

#[test]
fn each_form_gives_its_table_or_its_message() {
    let expectations: Vec<_> = files_in(project().join("tests/forms"))
        .into_iter()
        .filter(|path| path.extension().unwrap() == "expect")
        .collect();
    assert!(expectations.len() >= 24);
    for path in expectations {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let design = ["v", "blif", "aag"]
            .map(|extension| path.with_extension(extension))
            .into_iter()
            .find(|path| path.exists())
            .unwrap();
        let run = gatesat(&format!("eval --table '{}'", design.display()));
        match MESSAGES.iter().find(|message| message.0 == name) {
            Some((_, code, words)) => {
                assert!(
                    run.stderr.starts_with(code) && run.stderr.contains(words),
                    "{name}: {}",
                    run.stderr
                )
            }
            None => assert_eq!(run.stderr, "", "{name}"),
        }
        let expected = std::fs::read_to_string(&path).unwrap();
        let rows: Vec<_> = expected
            .lines()
            .filter(|row| !row.starts_with('#'))
            .collect();
        if expected.starts_with("# Error") {
            assert_eq!(run.expect(2).stdout, "", "{name}");
        } else if !rows.is_empty() {
            assert_eq!(table_rows(run), rows, "{name}");
        }
    }
}

#[test]
fn the_pairs_compare_as_they_say() {
    let compare = |name: &str, options: &str| {
        gatesat(&format!(
            "equiv tests/forms/{name}.v tests/forms/{name}.b.v {options}"
        ))
    };
    assert!(
        compare("port_order", "")
            .expect(0)
            .stdout
            .contains("matched by name")
    );
    assert!(
        compare("port_order", "--match position")
            .expect(1)
            .stdout
            .contains("matched by position")
    );
    compare("unknown_cell", "").expect(2);
    compare("x_constant", "").expect(2);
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
