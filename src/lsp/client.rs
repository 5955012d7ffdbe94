//! What the editor said that it can do.

use serde_json::Value;

/// Those of the editor's capabilities that change what the server sends.
#[derive(Clone, Copy, Default)]
pub(super) struct ClientCapabilities {
    /// Whether it takes an outline as a tree, and not only as a flat list.
    pub nests_symbols: bool,
    /// Whether it takes a code action that holds its own edit, and not only a command.
    pub takes_action_literals: bool,
    /// Whether it can be asked to report changes to files.
    pub watches_files: bool,
}

impl ClientCapabilities {
    /// Reads the `capabilities` of an `initialize` request. What is missing there is not supported.
    pub fn from_json(capabilities: &Value) -> Self {
        let symbols = &capabilities["textDocument"]["documentSymbol"];
        let actions = &capabilities["textDocument"]["codeAction"];
        let watched_files = &capabilities["workspace"]["didChangeWatchedFiles"];
        Self {
            nests_symbols: symbols["hierarchicalDocumentSymbolSupport"] == true,
            takes_action_literals: actions["codeActionLiteralSupport"].is_object(),
            watches_files: watched_files["dynamicRegistration"] == true,
        }
    }
}
