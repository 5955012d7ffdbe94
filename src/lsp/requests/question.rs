//! Which questions the server answers, and the function that answers each.

use serde::Deserialize;
use serde_json::{Value, json};

use super::code_actions::{QUICK_FIX, quick_fixes, wants_quick_fixes};
use super::definition::definition;
use super::hover::hover;
use super::outline::{flat_outline, nested_outline};
use crate::lsp::checked::Checked;
use crate::lsp::client::ClientCapabilities;
use crate::lsp::documents::Documents;
use crate::lsp::fix::APPLY_FIX;
use crate::lsp::position::{Position, Range};
use crate::lsp::uri::Uri;

/// A request about one document, read from its method and its parameters.
#[derive(Deserialize)]
#[serde(tag = "method", content = "params")]
pub(in crate::lsp) enum Question {
    #[serde(rename = "textDocument/definition")]
    Definition { position: Position },
    #[serde(rename = "textDocument/hover")]
    Hover { position: Position },
    #[serde(rename = "textDocument/documentSymbol")]
    Outline {},
    #[serde(rename = "textDocument/codeAction")]
    Actions {
        range: Range,
        /// This may say which kinds of action are wanted.
        #[serde(default)]
        context: Value,
    },
}

impl Question {
    /// Whether the method is that of a question. This tells a request that the server does not
    /// support from one with bad parameters.
    pub fn is_known(method: &str) -> bool {
        matches!(
            method.strip_prefix("textDocument/"),
            Some("definition" | "hover" | "documentSymbol" | "codeAction")
        )
    }

    /// The result for the document at `uri`, or `None` if there is nothing to say.
    pub fn answer(
        &self,
        uri: &Uri,
        checked: &Checked,
        documents: &Documents,
        client: ClientCapabilities,
    ) -> Option<Value> {
        let analysis = checked.analysis.as_ref()?;

        match self {
            Self::Definition { position } => definition(analysis, *position, documents),
            Self::Hover { position } => hover(analysis, *position, checked.job.as_ref()),
            Self::Outline {} if client.nests_symbols => Some(nested_outline(analysis)),
            Self::Outline {} => Some(flat_outline(analysis, uri)),
            Self::Actions { context, .. } if !wants_quick_fixes(context) => Some(json!([])),
            Self::Actions { range, .. } => Some(quick_fixes(
                &checked.problems,
                *range,
                uri,
                analysis,
                documents,
                client,
            )),
        }
    }
}

/// The protocol's number for having each change bring the whole text. A change that is lost then
/// does no lasting harm.
const SYNC_WHOLE_TEXT: u8 = 1;

/// What the server can do, in the protocol's words.
pub(in crate::lsp) fn server_capabilities(client: ClientCapabilities) -> Value {
    let mut capabilities = json!({
        "positionEncoding": "utf-16",
        "textDocumentSync": {"openClose": true, "change": SYNC_WHOLE_TEXT, "save": true},
        "definitionProvider": true,
        "hoverProvider": true,
        "documentSymbolProvider": true,
        "workspace": {"workspaceFolders": {"supported": true, "changeNotifications": true}},
    });

    // The protocol allows kinds of action to be named only to an editor that takes literals.
    if client.takes_action_literals {
        capabilities["codeActionProvider"] = json!({"codeActionKinds": [QUICK_FIX]});
    } else {
        capabilities["codeActionProvider"] = true.into();
        capabilities["executeCommandProvider"] = json!({"commands": [APPLY_FIX]});
    }
    capabilities
}
