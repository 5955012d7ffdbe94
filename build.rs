//! Turns the grammar into a parser.

use std::error::Error;
use std::fs;
use std::path::PathBuf;

/// The files of `grammar/`. lalrpop reads one file, so they are joined; the first has its preamble.
const SECTIONS: [&str; 7] = [
    "modules",
    "declarations",
    "structure",
    "generate",
    "processes",
    "expressions",
    "tokens",
];

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=grammar");

    let mut grammar = String::new();
    for section in SECTIONS {
        grammar += &fs::read_to_string(format!("grammar/{section}.lalrpop"))?;
        grammar.push('\n');
    }

    // The lines in lalrpop's own messages are those of this joined file.
    let out_dir = PathBuf::from(std::env::var("OUT_DIR")?);
    fs::write(out_dir.join("verilog.lalrpop"), grammar)?;

    lalrpop::Configuration::new()
        .set_in_dir(&out_dir)
        .set_out_dir(&out_dir)
        .process()
}
