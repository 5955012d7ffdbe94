//! The catalogue as Markdown: `gatesat explain` prints it, and `docs/diagnostics.md` is all of it.

use super::Code;
use super::catalogue::Example;
use crate::diagnostic::Error;
use crate::support::typo::nearest_name;

fn fenced(language: &str, text: &str) -> String {
    format!("```{language}\n{text}\n```\n")
}

fn source(file: &str, text: &str) -> String {
    match file.rsplit('.').next() {
        Some("v") if text.starts_with("module") || text.starts_with("primitive") => {
            fenced("verilog", text)
        }
        Some("v") => fenced(
            "verilog",
            &format!(
                "module top(input a, input b, output y);\n  {}\nendmodule",
                text.replace('\n', "\n  ")
            ),
        ),
        extension => fenced(extension.unwrap_or(""), text),
    }
}

impl Code {
    pub fn from_name(name: &str) -> Result<Self, Error> {
        Self::ALL
            .iter()
            .copied()
            .find(|code| code.name() == name)
            .ok_or_else(|| {
                let near = nearest_name(name, Self::ALL.iter().map(|code| code.name()));
                Error::new(
                    Self::BadArgument,
                    format!("there is no diagnostic code `{name}`"),
                )
                .with_help(
                    near.map_or("`gatesat explain` lists them".into(), |near| {
                        format!("did you mean `{near}`?")
                    }),
                )
            })
    }

    /// The first sentence of its meaning.
    pub fn summary(self) -> &'static str {
        let meaning = self.entry().meaning;
        meaning
            .split_inclusive(". ")
            .next()
            .unwrap_or(meaning)
            .trim_end()
    }

    pub fn explanation(self) -> String {
        let entry = self.entry();
        let command = |arguments| fenced("sh", &format!("gatesat {arguments}"));
        let (bad, mended) = match entry.example {
            Example::Source(file, bad, mended) => (source(file, bad), source(file, mended)),
            Example::Command(design, bad, mended) => (
                format!("{}\n{}", source("design.v", design), command(bad)),
                command(mended),
            ),
        };
        format!(
            "## {}\n\nSeverity: {}. {}\n\n{bad}\nMended:\n\n{mended}",
            entry.name,
            entry.severity.name(),
            entry.meaning
        )
    }

    pub fn manual() -> String {
        let entries: Vec<_> = Self::ALL.iter().map(|code| code.explanation()).collect();
        let introduction = "Each code, with an example and its cure. This page is the output of `gatesat explain --all`.\n\
            [Checking a design](checking.md) covers formats, fixes and silencing.";
        format!("# Diagnostics\n\n{introduction}\n\n{}", entries.join("\n"))
    }
}
