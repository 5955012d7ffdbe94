//! Finds where each model of a BLIF file starts and ends, and makes a module of it.
//!
//! A command with an error is reported, and reading goes on with the next one.

use std::iter::{self, Peekable};

use super::lines::{Line, logical_lines};
use super::model::Model;
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::formats::reading::{FileText, NetlistBuilder, malformed};
use crate::source::{FileId, Span};
use crate::syntax::{ParseContext, Provenance};

/// Adds a module to the tree for each model of the file.
pub(crate) fn read_blif(file: FileId, provenance: Provenance, context: &mut ParseContext) {
    let text = FileText::new(file, context.sources);
    let mut lines = logical_lines(&text).peekable();

    let mut is_first_model = true;
    while let Some(first_line) = lines.peek() {
        let (name, span) = model_name(first_line, &text);
        lines.next_if(Line::starts_model);

        let mut netlist = NetlistBuilder::new(&text, context.tree, name, span, provenance);
        netlist.module.is_subordinate = !is_first_model;
        read_model(&mut lines, netlist);

        is_first_model = false;
    }
}

/// The name of the model that starts with this line, and the span that stands for it. A model
/// without a name, or without a `.model` line, is named after the file.
fn model_name<'t>(first_line: &Line<'t>, text: &'t FileText) -> (&'t str, Span) {
    match first_line.words[..] {
        [".model", name, ..] => (name, text.span(name)),
        _ => (text.default_module_name(), text.span(first_line.keyword())),
    }
}

/// Reads up to the next `.model`, or to the end of the file.
fn read_model<'t>(lines: &mut Peekable<impl Iterator<Item = Line<'t>>>, netlist: NetlistBuilder) {
    let mut model = Model::new(netlist);

    let mut has_ended = false;
    while !has_ended && let Some(command) = next_in_model(lines) {
        if command.keyword() == ".exdc" {
            model.netlist.remark(dont_cares_left_out(command.span));
            has_ended = iter::from_fn(|| next_in_model(lines)).any(|line| line.keyword() == ".end");
            continue;
        }

        let rows: Vec<_> = iter::from_fn(|| lines.next_if(|line| !line.is_command())).collect();
        if let Err(error) = model.read_command(&command, &rows) {
            model.netlist.reject(*error);
        }
        has_ended = command.keyword() == ".end";
    }

    if has_ended {
        reject_lines_after_end(lines, &mut model.netlist);
    } else if lines.peek().is_none() {
        let name = model.netlist.module.name;
        model.netlist.remark(missing_end(name.span));
    }
    model.finish();
}

/// The next line, unless it starts another model.
fn next_in_model<'t>(lines: &mut Peekable<impl Iterator<Item = Line<'t>>>) -> Option<Line<'t>> {
    lines.next_if(|line| !line.starts_model())
}

/// Gives one error for all that stands between an `.end` and the next model.
fn reject_lines_after_end<'t>(
    lines: &mut Peekable<impl Iterator<Item = Line<'t>>>,
    netlist: &mut NetlistBuilder,
) {
    let Some(stray) = next_in_model(lines) else {
        return;
    };
    netlist.reject(*malformed(
        netlist.text.span(stray.keyword()),
        "this comes after the model's `.end`",
        "move it before, or start another `.model`",
    ));

    while next_in_model(lines).is_some() {}
}

fn missing_end(model: Span) -> Diagnostic {
    Diagnostic::new(Code::MissingEnd, "the file ends without `.end`")
        .severity(Severity::Warning)
        .label(model, "in this model")
        .help("check that it was not cut off, and add `.end`")
}

fn dont_cares_left_out(exdc: Span) -> Diagnostic {
    Diagnostic::new(Code::LeftOut, "the model's don't-cares are left out")
        .label(exdc, "from here to the model's end")
        .note("every input counts, so `equiv` may find a difference that these would allow")
        .help("`--require` rules out the inputs that do not matter")
}
