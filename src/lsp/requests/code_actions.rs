//! Offers the replacements of diagnostics as quick fixes.

use serde_json::{Value, json};

use crate::diagnostic::Replacement;
use crate::lsp::analysis::Analysis;
use crate::lsp::client::ClientCapabilities;
use crate::lsp::documents::Documents;
use crate::lsp::fix::{Fix, TextEdit};
use crate::lsp::position::Range;
use crate::lsp::problems::PlacedDiagnostic;
use crate::lsp::uri::Uri;
use crate::support::text::{printable, shortened};

/// The protocol's name for the one kind of action that the server has.
pub(super) const QUICK_FIX: &str = "quickfix";

/// Text of more bytes than this is shortened in a title.
const LONGEST_QUOTE: usize = 40;

/// The context of a request may list the only kinds of action that the editor wants.
pub(super) fn wants_quick_fixes(context: &Value) -> bool {
    match context["only"].as_array() {
        Some(kinds) => kinds.iter().any(|kind| kind == QUICK_FIX),
        None => true,
    }
}

/// The fixes on the lines of `selection` in the document at `uri`, in the form that the editor takes.
pub(super) fn quick_fixes(
    problems: &[PlacedDiagnostic],
    selection: Range,
    uri: &Uri,
    analysis: &Analysis,
    documents: &Documents,
    client: ClientCapabilities,
) -> Value {
    let is_selected = |range: Range| range.shares_a_line(selection);
    let mut actions = Vec::new();

    for problem in problems {
        let replacements = &problem.diagnostic.replacements;
        let Some(fix) = fix_of(replacements, uri, analysis, documents) else {
            continue;
        };
        if !is_selected(problem.range) && !fix.edits.iter().any(|edit| is_selected(edit.range)) {
            continue;
        }

        if client.takes_action_literals {
            actions.push(json!({
                "title": fix.title,
                "kind": QUICK_FIX,
                "diagnostics": [problem.to_json(Some(analysis), documents)],
                "isPreferred": replacements.iter().all(|replacement| replacement.certain),
                "edit": fix.to_workspace_edit(),
            }));
        } else {
            actions.push(fix.to_command());
        }
    }

    actions.into()
}

/// One fix for all the replacements of a diagnostic, or `None` if there is none to offer.
fn fix_of(
    replacements: &[Replacement],
    uri: &Uri,
    analysis: &Analysis,
    documents: &Documents,
) -> Option<Fix> {
    let title = title(replacements, analysis)?;
    let line_ending = analysis.sources[analysis.file].line_ending();

    let mut edits = Vec::new();
    for replacement in replacements {
        // A fix that touches another file is not offered: the user would not see the edit, and the
        // editor may decode such a file in another way.
        let range = analysis.range(replacement.span)?;
        let new_text = replacement.text.replace('\n', line_ending);
        edits.push(TextEdit { range, new_text });
    }

    Some(Fix {
        title,
        uri: uri.clone(),
        version: documents.get(uri)?.version,
        edits,
    })
}

/// Describes the first replacement, and counts the rest. Returns `None` if there are none.
fn title(replacements: &[Replacement], analysis: &Analysis) -> Option<String> {
    let (first, rest) = replacements.split_first()?;
    let old = analysis.sources.text(first.span);
    let new = &first.text;

    let title = if old.is_empty() {
        format!("Insert {}", quoted(new))
    } else if new.is_empty() {
        format!("Remove {}", quoted(old))
    } else if old.trim().is_empty() {
        format!("Replace with {}", quoted(new))
    } else {
        format!("Replace {} with {}", quoted(old), quoted(new))
    };

    match rest.len() {
        0 => Some(title),
        more => Some(format!("{title}, and {more} more")),
    }
}

/// The text in backticks, unless it is blank or has a backtick of its own.
fn quoted(text: &str) -> String {
    let text = text.trim();
    if text.is_empty() {
        return "a space".into();
    }

    let shown = printable(&shortened(text, LONGEST_QUOTE)).into_owned();
    if text.contains('`') {
        shown
    } else {
        format!("`{shown}`")
    }
}
