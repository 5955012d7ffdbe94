//! Files as people save them.

use crate::support::Scratch;

/// A design that lacks the `;` after `wire t`, on line 3.
const FAULTY: &str = "\
// größe
module top(input a, b, output y);
\twire t /* é */
\tand (t, a, b); not (y, t);
endmodule";

const BYTE_ORDER_MARK: char = '\u{feff}';

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

/// The text as various editors would save it, each with its encoding and its line ends.
fn in_every_encoding(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("{BYTE_ORDER_MARK}{text}");
    let chinese = text.replace("größe", "加法器").replace('é', "门");
    let (windows_1252, ..) = encoding_rs::WINDOWS_1252.encode(text);
    let (gbk, ..) = encoding_rs::GBK.encode(&chinese);

    vec![
        text.into(),
        marked.clone().into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        windows_1252.into(),
        gbk.into(),
    ]
}

#[test]
fn every_encoding_gives_the_same_place_and_survives_a_fix() {
    let faulty_files = in_every_encoding(FAULTY);
    let mended_files = in_every_encoding(&FAULTY.replace("wire t", "wire t;"));

    for (faulty, mended) in faulty_files.into_iter().zip(mended_files) {
        let scratch = Scratch::new().with("DESIGN.V", &faulty);
        let message = scratch
            .gatesat("check DESIGN.V --format short")
            .expect(1)
            .stderr;
        assert!(
            message.starts_with("DESIGN.V:3:8: error[missing-semicolon]"),
            "{message}"
        );

        scratch.gatesat("check DESIGN.V --fix").expect(0);
        assert_eq!(
            std::fs::read(scratch.path().join("DESIGN.V")).unwrap(),
            mended
        );
    }
}

#[test]
fn the_line_formats_are_read_in_every_encoding() {
    assert_computes_a_and_not_b(
        "D.BLIF",
        &[
            "# größe",
            ".model m",
            ".inputs a \\",
            " b",
            ".outputs y",
            ".names a b y",
            "10 1",
            ".end",
        ],
    );
    assert_computes_a_and_not_b(
        "D.BENCH",
        &[
            "# größe",
            "input(a)",
            "INPUT(b)",
            "OUTPUT(y)",
            "n = not(b)",
            "y = And(a,",
            " n)",
        ],
    );
    assert_computes_a_and_not_b(
        "D.AAG",
        &[
            "aag 3 2 0 1 1",
            "2",
            "4",
            "6",
            "6 2 5",
            "i0 a",
            "i1 b",
            "o0 y",
            "c",
            "größe",
        ],
    );
}

#[track_caller]
fn assert_computes_a_and_not_b(name: &str, lines: &[&str]) {
    for bytes in in_every_encoding(&lines.join("\n")) {
        let scratch = Scratch::new().with(name, bytes);
        scratch
            .gatesat(&format!("prove {name} --that 'y == (a && !b)'"))
            .expect(0);
    }
}

#[test]
fn what_is_not_a_netlist_is_named() {
    struct Case {
        file: &'static str,
        message: &'static str,
    }
    let cases = [
        Case {
            file: "empty.v",
            message: "is empty",
        },
        Case {
            file: "folder.v",
            message: "is a folder",
        },
        Case {
            file: "binary.v",
            message: "is a binary file",
        },
        Case {
            file: "emtpy.v",
            message: "did you mean `empty.v`",
        },
    ];
    let scratch = Scratch::new()
        .with("empty.v", "")
        .with("folder.v/x", "")
        .with("binary.v", b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0");

    for Case { file, message } in cases {
        let human = scratch.gatesat(&format!("solve {file}")).expect(2);
        assert!(human.stderr.contains(message), "{file}");

        let json = scratch
            .gatesat(&format!("solve {file} --format json"))
            .expect(2);
        assert_eq!(json.codes().len(), 1, "{file}");
    }
}
