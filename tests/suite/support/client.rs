//! An editor's side of the Language Server Protocol, with none of the server's code in it.
//!
//! The benchmarks use this file too, so it depends on no other.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use serde_json::{Value, json};

/// A running `gatesat lsp`, and the conversation with it.
pub struct Client {
    server: Child,
    /// What the server has sent. Another thread reads it, so that a wait can time out.
    messages: Receiver<Value>,
    /// The messages that came while another one was awaited.
    pub backlog: Vec<Value>,
    /// The workspace folder.
    root: PathBuf,
    /// The last number given out, as the id of a request or as the version of a text.
    serial: u64,
}

impl Client {
    /// Starts the server, and does not initialize it.
    pub fn spawn(root: &Path, options: &[&str]) -> Self {
        let mut server = Command::new(env!("CARGO_BIN_EXE_gatesat"))
            .arg("lsp")
            .args(options)
            .current_dir(root)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();

        let output = BufReader::new(server.stdout.take().unwrap());
        let (sender, messages) = mpsc::channel();
        std::thread::spawn(move || forward_messages(output, &sender));

        Self {
            server,
            messages,
            backlog: Vec::new(),
            root: root.canonicalize().unwrap(),
            serial: 0,
        }
    }

    /// Starts the server and initializes it.
    pub fn start(root: &Path, options: &[&str]) -> Self {
        let mut client = Self::spawn(root, options);

        let kinds = json!({"valueSet": ["quickfix"]});
        let capabilities = json!({
            "textDocument": {
                "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
                "codeAction": {"codeActionLiteralSupport": {"codeActionKind": kinds}},
            },
        });
        let params = json!({"rootUri": client.uri(""), "capabilities": capabilities});
        let reply = client.request("initialize", params);
        assert_eq!(reply["result"]["serverInfo"]["name"], "gatesat");

        client.notify("initialized", json!({}));
        client
    }

    /// The URI of a file in the workspace.
    pub fn uri(&self, name: &str) -> String {
        format!("file://{}", self.root.join(name).display()).replace(' ', "%20")
    }

    /// Sends any text as the body of a message.
    pub fn send(&mut self, body: &str) {
        let framed = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        let input = self.server.stdin.as_mut().unwrap();
        input.write_all(framed.as_bytes()).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        let message = json!({"jsonrpc": "2.0", "method": method, "params": params});
        self.send(&message.to_string());
    }

    /// Returns the whole response, which holds a result or an error.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.next_serial();
        let message = json!({"jsonrpc": "2.0", "id": id, "method": method, "params": params});
        self.send(&message.to_string());

        // A message with a method is a request of the server's, which has ids of its own.
        self.wait_for(|message| message["id"] == id && message["method"].is_null())
    }

    /// Returns the first wanted message, whether it has come already or is still to come.
    #[track_caller]
    pub fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(index) = self.backlog.iter().position(&is_wanted) {
            return self.backlog.remove(index);
        }

        loop {
            let message = match self.messages.recv_timeout(Duration::from_secs(60)) {
                Ok(message) => message,
                Err(cause) => panic!("{cause}, after {:.3000}", json!(self.backlog)),
            };
            assert_ne!(message["method"], "window/showMessage", "the server failed");
            if is_wanted(&message) {
                return message;
            }
            self.backlog.push(message);
        }
    }

    /// Opens a file with this text, and returns the first diagnostics for it.
    pub fn open(&mut self, name: &str, text: &str) -> Vec<Value> {
        let version = self.next_serial();
        let document = json!({
            "uri": self.uri(name),
            "languageId": "verilog",
            "version": version,
            "text": text,
        });
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
        self.diagnostics(name, Some(version))
    }

    /// Sends one change to an open file, and returns the new version.
    pub fn change(&mut self, name: &str, change: Value) -> u64 {
        let version = self.next_serial();
        let params = json!({
            "textDocument": {"uri": self.uri(name), "version": version},
            "contentChanges": [change],
        });
        self.notify("textDocument/didChange", params);
        version
    }

    /// Replaces the whole text of an open file, and returns the first diagnostics for it.
    pub fn edit(&mut self, name: &str, text: &str) -> Vec<Value> {
        let version = self.change(name, json!({"text": text}));
        self.diagnostics(name, Some(version))
    }

    /// Waits for the diagnostics of this version of a file, or with `None`, of any version.
    #[track_caller]
    pub fn diagnostics(&mut self, name: &str, version: Option<u64>) -> Vec<Value> {
        let uri = self.uri(name);
        let published = self.wait_for(|message| {
            message["method"] == "textDocument/publishDiagnostics"
                && message["params"]["uri"] == uri
                && version.is_none_or(|version| message["params"]["version"] == version)
        });
        published["params"]["diagnostics"]
            .as_array()
            .unwrap()
            .clone()
    }

    /// Tells the server to exit, and returns its exit status.
    pub fn leave(mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code()
    }

    fn next_serial(&mut self) -> u64 {
        self.serial += 1;
        self.serial
    }
}

impl Drop for Client {
    /// Closing its input is all that a server needs to end.
    fn drop(&mut self) {
        drop(self.server.stdin.take());
        let _ = self.server.wait();
    }
}

/// Ends when the server or the client does.
fn forward_messages(mut output: BufReader<ChildStdout>, sender: &Sender<Value>) {
    while let Some(message) = read_message(&mut output) {
        if sender.send(message).is_err() {
            return;
        }
    }
}

/// Returns `None` once the server has closed its output.
fn read_message(output: &mut BufReader<ChildStdout>) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        if output.read_line(&mut header).ok()? == 0 {
            return None;
        }
    }

    let length = header
        .trim()
        .strip_prefix("Content-Length: ")
        .expect(&header);
    let mut body = vec![0; length.parse().unwrap()];
    output.read_exact(&mut body).ok()?;
    Some(serde_json::from_slice(&body).unwrap())
}
