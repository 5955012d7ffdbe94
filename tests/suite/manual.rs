//! The commands in the README and the manual print what those pages say.

use std::path::PathBuf;

use crate::support::markdown::code_blocks;
use crate::support::{Scratch, file_name, files_in, project};

/// A line of a `console` block that starts with `$ gatesat`, and the lines that follow it.
struct Transcript {
    arguments: String,
    /// A line `...` in it stands for any lines.
    output: String,
}

impl Transcript {
    fn all_in(markdown: &str) -> Vec<Self> {
        let mut transcripts = Vec::new();
        for block in code_blocks(markdown) {
            if block.language != "console" {
                continue;
            }
            for entry in format!("\n{}", block.text).split("\n$ gatesat ").skip(1) {
                let (arguments, output) = entry.split_once('\n').unwrap_or((entry, ""));
                transcripts.push(Self {
                    arguments: arguments.into(),
                    output: format!("{}\n", output.trim_end()),
                });
            }
        }
        transcripts
    }

    /// The pieces between the `...` must be printed in order, the first at the very start and the
    /// last at the very end.
    fn agrees_with(&self, printed: &str) -> bool {
        let mut rest = printed;
        let mut last = "";
        for (index, piece) in self.output.split("...\n").enumerate() {
            last = piece.trim_start_matches('\n');
            match rest.find(last) {
                Some(start) if index > 0 || start == 0 => rest = &rest[start..],
                _ => return false,
            }
        }
        rest.trim_end().ends_with(last.trim_end())
    }
}

fn pages() -> Vec<PathBuf> {
    let mut pages = files_in(project().join("docs"));
    pages.retain(|page| page.extension().unwrap() == "md");
    pages.push(project().join("README.md"));
    pages
}

/// Some commands write files, so they run beside a copy of the examples.
fn copy_of_examples() -> Scratch {
    let scratch = Scratch::new();
    for example in files_in(project().join("examples")) {
        let name = format!("examples/{}", file_name(&example));
        scratch.write(&name, std::fs::read(&example).unwrap());
    }
    scratch
}

#[test]
fn each_transcript_is_true() {
    let scratch = copy_of_examples();
    let mut commands = 0;

    for page in pages() {
        for transcript in Transcript::all_in(&std::fs::read_to_string(&page).unwrap()) {
            let run = scratch.gatesat(&transcript.arguments);
            let printed = run.stderr + &run.stdout;
            assert!(
                transcript.agrees_with(&printed),
                "{}: `{}` prints\n{printed}",
                page.display(),
                transcript.arguments
            );
            commands += 1;
        }
    }
    assert!(commands >= 10, "{commands}");
}
