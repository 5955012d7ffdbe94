//! The questions that an editor asks about one document.

use serde::Deserialize;
use serde_json::{Value, json};

use super::checked::Checked;
use super::documents::Documents;
use super::hover::hover;
use super::outline::outline;
use super::position::{Position, Range};
use super::uri::Uri;
use crate::syntax::Resolver;

#[derive(Deserialize)]
#[serde(tag = "method", content = "params")]
pub(super) enum Question {
    #[serde(rename = "textDocument/definition")]
    Definition { position: Position },
    #[serde(rename = "textDocument/hover")]
    Hover { position: Position },
    #[serde(rename = "textDocument/documentSymbol")]
    Outline {},
    #[serde(rename = "textDocument/codeAction")]
    Actions {
        range: Range,
        #[serde(default)]
        context: Value,
    },
}

impl Question {
    pub fn is_known(method: &str) -> bool {
        matches!(
            method.strip_prefix("textDocument/"),
            Some("definition" | "hover" | "documentSymbol" | "codeAction")
        )
    }

    /// What the server can do, in the protocol's words.
    pub fn capabilities() -> Value {
        json!({
            "positionEncoding": "utf-16",
            // Each change brings the whole text, so one that is lost does no lasting harm.
            "textDocumentSync": {"openClose": true, "change": 1, "save": true},
            "definitionProvider": true,
            "hoverProvider": true,
            "documentSymbolProvider": true,
            "codeActionProvider": {"codeActionKinds": ["quickfix"]},
            "workspace": {"workspaceFolders": {"supported": true, "changeNotifications": true}},
        })
    }

    /// `client` is what the editor said that it can do.
    pub fn answer(
        &self,
        uri: &Uri,
        checked: &Checked,
        documents: &Documents,
        client: &Value,
    ) -> Option<Value> {
        let analysis = checked.analysis.as_ref()?;
        let resolve = |position: Position| {
            let (file, resolver) = (
                &analysis.sources[analysis.file],
                Resolver::new(analysis.parsed.tree(), &analysis.sources),
            );
            let offset = position.offset(file);
            let (span, mut definitions) = resolver.at(file.span(offset..offset))?;
            if definitions.len() > 1
                && definitions
                    .iter()
                    .any(|found| !analysis.copies(found).is_empty())
            {
                definitions.retain(|found| !analysis.copies(found).is_empty());
            }
            Some((span, definitions))
        };
        Some(match self {
            Self::Definition { position } => {
                let definitions = resolve(*position)?.1.into_iter();
                json!(
                    definitions
                        .filter_map(|found| analysis.location(found.name.span, documents))
                        .collect::<Vec<_>>()
                )
            }
            Self::Hover { position } => {
                let (span, definitions) = resolve(*position)?;
                let [definition] = definitions[..] else {
                    return None;
                };
                let text = hover(analysis, &definition, checked.job.as_ref())?;
                json!({"contents": {"kind": "plaintext", "value": text}, "range": analysis.range(span)?})
            }
            Self::Outline {} => {
                let nests = client["textDocument"]["documentSymbol"]["hierarchicalDocumentSymbolSupport"]
                    == true;
                outline(analysis, (!nests).then_some(uri)).into()
            }
            Self::Actions { range, context } => {
                let is_wanted = context["only"]
                    .as_array()
                    .is_none_or(|only| only.iter().any(|kind| kind == "quickfix"));
                let problems = checked.problems.iter().filter(|_| is_wanted);
                problems
                    .filter_map(|problem| problem.action(*range, uri, analysis, documents))
                    .collect()
            }
        })
    }
}
