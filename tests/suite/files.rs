//! Files as people save them.

use crate::support::Scratch;

const FAULTY: &str = "// größe\nmodule top(input a, b, output y);\n\twire t /* é */\n\tand (t, a, b); not (y, t);\nendmodule";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn saved(text: &str) -> Vec<Vec<u8>> {
    let chinese = text.replace("größe", "加法器").replace('é', "门");
    vec![
        text.into(),
        format!("\u{feff}{text}").into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        utf16(
            &format!("\u{feff}{}", text.replace('\n', "\r\n")),
            u16::to_le_bytes,
        ),
        utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        encoding_rs::WINDOWS_1252.encode(text).0.into(),
        encoding_rs::GBK.encode(&chinese).0.into(),
    ]
}

#[test]
fn every_encoding_gives_the_same_place_and_survives_a_fix() {
    for (faulty, mended) in saved(FAULTY)
        .into_iter()
        .zip(saved(&FAULTY.replace("wire t", "wire t;")))
    {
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
    let designs = [
        (
            "D.BLIF",
            "# größe\n.model m\n.inputs a \\\n b\n.outputs y\n.names a b y\n10 1\n.end",
        ),
        (
            "D.BENCH",
            "# größe\ninput(a)\nINPUT(b)\nOUTPUT(y)\nn = not(b)\ny = And(a,\n n)",
        ),
        (
            "D.AAG",
            "aag 3 2 0 1 1\n2\n4\n6\n6 2 5\ni0 a\ni1 b\no0 y\nc\ngröße",
        ),
    ];
    for (name, text) in designs {
        for bytes in saved(text) {
            Scratch::new()
                .with(name, bytes)
                .gatesat(&format!("prove {name} --that 'y == (a && !b)'"))
                .expect(0);
        }
    }
}

#[test]
fn what_is_not_a_netlist_is_named() {
    let scratch = Scratch::new()
        .with("empty.v", "")
        .with("folder.v/x", "")
        .with("binary.v", b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0");
    for (file, words) in [
        ("empty.v", "is empty"),
        ("folder.v", "is a folder"),
        ("binary.v", "is a binary file"),
        ("emtpy.v", "did you mean `empty.v`"),
    ] {
        assert!(
            scratch
                .gatesat(&format!("solve {file}"))
                .expect(2)
                .stderr
                .contains(words),
            "{file}"
        );
        assert_eq!(
            scratch
                .gatesat(&format!("solve {file} --format json"))
                .expect(2)
                .codes()
                .len(),
            1,
            "{file}"
        );
    }
}
