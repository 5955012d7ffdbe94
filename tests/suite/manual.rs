//! The commands in the README and the manual print what those pages say.

use crate::diagnostics::blocks;
use crate::support::{Scratch, files_in, project};

/// In a `console` block, a line that starts with `$ ` is run, and `...` stands for any lines.
#[test]
fn each_transcript_is_true() {
    let scratch = Scratch::new();
    for example in files_in(project().join("examples")) {
        scratch.write(
            &format!("examples/{}", example.file_name().unwrap().display()),
            std::fs::read(&example).unwrap(),
        );
    }
    let mut commands = 0;
    for page in files_in(project().join("docs"))
        .into_iter()
        .chain([project().join("README.md")])
        .filter(|page| page.extension().unwrap() == "md")
    {
        let markdown = std::fs::read_to_string(&page).unwrap();
        for (_, block) in blocks(&markdown)
            .into_iter()
            .filter(|block| block.0 == "console")
        {
            for (command, expected) in format!("\n{block}")
                .split("\n$ gatesat ")
                .skip(1)
                .map(|entry| entry.split_once('\n').unwrap_or((entry, "")))
            {
                let run = scratch.gatesat(command);
                let printed = run.stderr + &run.stdout;
                let mut rest = printed.as_str();
                for (nth, piece) in format!("{}\n", expected.trim_end())
                    .split("...\n")
                    .enumerate()
                {
                    let at = rest
                        .find(piece.trim_start_matches('\n'))
                        .filter(|&at| nth > 0 || at == 0);
                    rest = &rest[at.unwrap_or_else(|| {
                        panic!("{}: `{command}` prints\n{printed}", page.display())
                    })..];
                }
                commands += 1;
            }
        }
    }
    assert!(commands >= 10, "{commands}");
}
