//! The catalogue as Markdown: `gatesat explain` prints it, and `docs/diagnostics.md` is all of it.

use super::Code;
use super::entry::{Example, Lines};
use crate::diagnostic::Error;
use crate::support::typo::nearest_name;

const MANUAL_INTRODUCTION: &str = "Each code, with an example and its cure. \
    This page is the output of `gatesat explain --all`.\n\
    [Checking a design](checking.md) covers formats, fixes and silencing.";

impl Code {
    /// The code that the user means by a name.
    pub fn from_name(name: &str) -> Result<Self, Error> {
        if let Some(&code) = Self::ALL.iter().find(|code| code.name() == name) {
            return Ok(code);
        }

        let message = format!("there is no diagnostic code `{name}`");
        let help = match nearest_name(name, Self::ALL.iter().map(|code| code.name())) {
            Some(nearest) => format!("did you mean `{nearest}`?"),
            None => "`gatesat explain` lists them".into(),
        };
        Err(Error::new(Self::BadArgument, message).with_help(help))
    }

    /// The first sentence of its meaning.
    pub fn summary(self) -> &'static str {
        let meaning = self.entry().meaning;
        let first_sentence = meaning.split_inclusive(". ").next().unwrap_or(meaning);
        first_sentence.trim_end()
    }

    /// Its section of the manual.
    pub fn explanation(self) -> String {
        let entry = self.entry();
        format!(
            "## {}\n\nSeverity: {}. {}\n\n{}\nMended:\n\n{}",
            entry.name,
            entry.severity.name(),
            entry.meaning,
            mistake_blocks(&entry.example),
            mended_block(&entry.example),
        )
    }

    /// The whole page, with a section for every code.
    pub fn manual() -> String {
        let sections: Vec<_> = Self::ALL.iter().map(|code| code.explanation()).collect();
        let sections = sections.join("\n");
        format!("# Diagnostics\n\n{MANUAL_INTRODUCTION}\n\n{sections}")
    }
}

fn mistake_blocks(example: &Example) -> String {
    match *example {
        Example::Verilog { mistake, .. } => verilog_block(mistake),
        Example::OtherFormat {
            extension, mistake, ..
        } => code_block(extension, &mistake.join("\n")),
        Example::Command {
            design, mistake, ..
        } => format!("{}\n{}", verilog_block(design), command_block(mistake)),
    }
}

fn mended_block(example: &Example) -> String {
    match *example {
        Example::Verilog { mended, .. } => verilog_block(mended),
        Example::OtherFormat {
            extension, mended, ..
        } => code_block(extension, &mended.join("\n")),
        Example::Command { mended, .. } => command_block(mended),
    }
}

/// Statements that are not a whole module or primitive are shown inside one.
fn verilog_block(lines: Lines) -> String {
    let text = lines.join("\n");
    if text.starts_with("module") || text.starts_with("primitive") {
        return code_block("verilog", &text);
    }

    let body = lines.join("\n  ");
    let module = format!("module top(input a, input b, output y);\n  {body}\nendmodule");
    code_block("verilog", &module)
}

fn command_block(arguments: &str) -> String {
    code_block("sh", &format!("gatesat {arguments}"))
}

fn code_block(language: &str, text: &str) -> String {
    format!("```{language}\n{text}\n```\n")
}
