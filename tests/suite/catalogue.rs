//! Each code in the catalogue has a true example, an entry in the manual and a snapshot.

use std::path::Path;

use crate::support::markdown::{CodeBlock, code_blocks};
use crate::support::{
    GATESAT, Run, Scratch, file_name, files_in, gatesat, project, project_text, run_in, words,
};

/// The codes that `gatesat explain` lists.
fn codes() -> Vec<String> {
    let listing = gatesat("explain").expect(0).stdout;
    listing
        .lines()
        .map(|line| line.split(' ').next().unwrap().into())
        .collect()
}

/// What gatesat makes of the example in an explanation, and of its cure.
struct Example {
    faulty: Run,
    mended: Run,
}

impl Example {
    /// An example is either two designs, or one design and two commands.
    fn run(explanation: &str) -> Self {
        match code_blocks(explanation)[..] {
            [faulty, mended] => Self {
                faulty: check_design(faulty.language, faulty.text),
                mended: check_design(faulty.language, mended.text),
            },
            [design, faulty, mended] => Self {
                faulty: run_command(design, faulty),
                mended: run_command(design, mended),
            },
            _ => panic!("{explanation}"),
        }
    }
}

fn check_design(extension: &str, design: &str) -> Run {
    let name = format!("design.{extension}");
    Scratch::new()
        .with(&name, design)
        .gatesat(&format!("check {name} --format short"))
}

fn run_command(design: CodeBlock, command: CodeBlock) -> Run {
    assert_eq!(command.language, "sh", "{}", command.text);
    let arguments = command.text.trim_start_matches("gatesat");
    Scratch::of(design.text).gatesat(&format!("{arguments} --format short"))
}

#[test]
fn each_example_raises_its_code_and_each_cure_does_not() {
    for code in codes() {
        let explanation = gatesat(&format!("explain {code}")).expect(0).stdout;
        let Example { faulty, mended } = Example::run(&explanation);

        // In the short format, each diagnostic has one `[code]: `.
        let printed = faulty.stderr + &faulty.stdout;
        assert_eq!(printed.matches("]: ").count(), 1, "{code}: {printed}");
        assert!(
            printed.contains(&format!("[{code}]: ")),
            "{code}: {printed}"
        );

        assert_eq!(mended.stderr, "", "{code}");
        assert!(!mended.stdout.contains(&code), "{code}: {}", mended.stdout);
    }
}

#[test]
fn the_page_of_diagnostics_is_the_catalogue() {
    assert!(
        project_text("docs/diagnostics.md") == gatesat("explain --all").stdout,
        "run `gatesat explain --all > docs/diagnostics.md`"
    );
}

/// What gatesat prints for a file in `tests/diagnostics`. The file is checked, unless its first
/// line is `// gatesat ARGUMENTS`.
fn transcript(path: &Path) -> String {
    let source = std::fs::read_to_string(path).unwrap();
    let first_line = source.lines().next().unwrap_or("");
    let command = match first_line.strip_prefix("// gatesat ") {
        Some(arguments) => arguments.to_owned(),
        None => format!("check {}", file_name(path)),
    };

    let run = run_in(path.parent().unwrap(), GATESAT, &words(&command));
    format!("{}{}exit status {}", run.stderr, run.stdout, run.status)
}

/// Holds each file of the folder against its snapshot, and returns all that was printed.
fn assert_snapshots(folder_name: &str) -> String {
    let folder = project().join("tests").join(folder_name);
    let mut transcripts = String::new();

    for path in files_in(&folder) {
        let is_in_subfolder = path.parent() != Some(&folder);
        if is_in_subfolder {
            continue;
        }

        let printed = transcript(&path);
        insta::with_settings!({
            snapshot_path => format!("../{folder_name}/snapshots"),
            prepend_module_to_snapshot => false,
            omit_expression => true,
        }, {
            insta::assert_snapshot!(file_name(&path), printed);
        });
        transcripts += &printed;
        transcripts.push('\n');
    }
    transcripts
}

#[test]
fn each_file_gives_its_snapshot_and_each_code_has_one() {
    let transcripts = assert_snapshots("diagnostics");

    for code in codes() {
        assert!(
            transcripts.contains(&format!("[{code}]")),
            "no snapshot shows `{code}`"
        );
    }
}

/// The first line of each such file says where its mistake is.
#[test]
fn each_usual_mistake_gives_its_snapshot_and_is_placed_on_its_line() {
    assert_snapshots("mistakes");

    for path in files_in(project().join("tests/mistakes")) {
        let source = std::fs::read_to_string(&path).unwrap();
        let Some((line, _)) = source
            .strip_prefix("// line ")
            .and_then(|rest| rest.split_once(':'))
        else {
            continue;
        };

        let found = gatesat::Loader::new().file(&path).check().unwrap();
        assert_eq!(
            found[0].labels[0].range.line.to_string(),
            line,
            "{}",
            path.display()
        );
    }
}
