//! The edits that mend one problem, and the two ways in which they reach the editor.
//!
//! Most editors take them inside a code action. The others get a command that carries them, send it
//! back when the user chooses it, and are then asked to apply them.

use lsp_server::ErrorCode;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::documents::Documents;
use super::params::{Refusal, parse};
use super::position::Range;
use super::uri::Uri;

/// The name of the server's one command.
pub(super) const APPLY_FIX: &str = "gatesat.applyFix";

/// Edits of one document that are one cure together, so that all are applied or none.
#[derive(Serialize, Deserialize)]
pub(super) struct Fix {
    pub title: String,
    pub uri: Uri,
    /// The editor's number for the text that the edits fit.
    pub version: Option<i64>,
    pub edits: Vec<TextEdit>,
}

/// One replacement, in the protocol's form.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct TextEdit {
    pub range: Range,
    pub new_text: String,
}

impl Fix {
    pub fn to_workspace_edit(&self) -> Value {
        json!({"changes": {self.uri.as_str(): self.edits}})
    }

    pub fn to_command(&self) -> Value {
        json!({"title": self.title, "command": APPLY_FIX, "arguments": [self]})
    }

    /// Reads the parameters of `workspace/executeCommand`. A fix for an earlier text is refused,
    /// since its edits would land in the wrong places.
    pub fn from_command(params: &Value, documents: &Documents) -> Result<Self, Refusal> {
        if params["command"] != APPLY_FIX {
            let reason = format!("gatesat's only command is `{APPLY_FIX}`");
            return Err(Refusal::new(ErrorCode::InvalidParams, reason));
        }

        let fix: Self = parse(&params["arguments"][0])?;
        match documents.get(&fix.uri) {
            Some(document) if document.version == fix.version => Ok(fix),
            _ => Err(Refusal::new(
                ErrorCode::ContentModified,
                "the text has changed since this fix was offered",
            )),
        }
    }
}
