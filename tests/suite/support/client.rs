//! An editor's side of the Language Server Protocol, with none of the server's code in it.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};

pub struct Client {
    server: Child,
    messages: Receiver<Value>,
    /// Those that came while something else was awaited.
    pub backlog: Vec<Value>,
    root: PathBuf,
    /// Counts requests and versions alike.
    serial: u64,
}

fn receive(output: &mut BufReader<ChildStdout>) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        output
            .read_line(&mut header)
            .ok()
            .filter(|&read| read > 0)?;
    }
    let mut body = vec![
        0;
        header
            .trim()
            .strip_prefix("Content-Length: ")
            .expect(&header)
            .parse()
            .unwrap()
    ];
    output.read_exact(&mut body).ok()?;
    Some(serde_json::from_slice(&body).unwrap())
}

impl Client {
    /// The server is running, and has not been greeted.
    pub fn spawn(root: &Path, options: &[&str]) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_gatesat"));
        command
            .arg("lsp")
            .args(options)
            .current_dir(root)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped());
        let mut server = command.spawn().unwrap();
        let ((sender, messages), mut output) = (
            mpsc::channel(),
            BufReader::new(server.stdout.take().unwrap()),
        );
        std::thread::spawn(move || {
            std::iter::from_fn(|| receive(&mut output)).try_for_each(|got| sender.send(got))
        });
        Self {
            server,
            messages,
            backlog: Vec::new(),
            root: root.canonicalize().unwrap(),
            serial: 0,
        }
    }

    pub fn start(root: &Path, options: &[&str]) -> Self {
        let mut client = Self::spawn(root, options);
        let can = json!({"textDocument": {"documentSymbol": {"hierarchicalDocumentSymbolSupport": true}}});
        let reply = client.request(
            "initialize",
            json!({"rootUri": client.uri(""), "capabilities": can}),
        );
        assert_eq!(reply["result"]["serverInfo"]["name"], "gatesat");
        client.notify("initialized", json!({}));
        client
    }

    pub fn uri(&self, name: &str) -> String {
        format!("file://{}", self.root.join(name).display()).replace(' ', "%20")
    }

    pub fn send(&mut self, body: &str) {
        let framed = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        self.server
            .stdin
            .as_mut()
            .unwrap()
            .write_all(framed.as_bytes())
            .unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string());
    }

    /// The whole response.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.serial += 1;
        let id = self.serial;
        self.send(
            &json!({"jsonrpc": "2.0", "id": id, "method": method, "params": params}).to_string(),
        );
        self.wait_for(|message| message["id"] == id && message["method"].is_null())
    }

    #[track_caller]
    pub fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(at) = self.backlog.iter().position(&is_wanted) {
            return self.backlog.remove(at);
        }
        loop {
            let message = self.messages.recv_timeout(Duration::from_secs(60));
            let message = message
                .unwrap_or_else(|cause| panic!("{cause}, after {:.3000}", json!(self.backlog)));
            assert_ne!(message["method"], "window/showMessage", "the server failed");
            if is_wanted(&message) {
                return message;
            }
            self.backlog.push(message);
        }
    }

    /// Returns the first diagnostics for the text.
    pub fn open(&mut self, name: &str, text: &str) -> Vec<Value> {
        self.serial += 1;
        let document = json!({"uri": self.uri(name), "languageId": "verilog", "version": self.serial, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
        self.diagnostics(name, Some(self.serial))
    }

    /// Returns the new version.
    pub fn change(&mut self, name: &str, change: Value) -> u64 {
        self.serial += 1;
        let document = json!({"uri": self.uri(name), "version": self.serial});
        self.notify(
            "textDocument/didChange",
            json!({"textDocument": document, "contentChanges": [change]}),
        );
        self.serial
    }

    /// Returns the first diagnostics for the text.
    pub fn edit(&mut self, name: &str, text: &str) -> Vec<Value> {
        let version = self.change(name, json!({"text": text}));
        self.diagnostics(name, Some(version))
    }

    #[track_caller]
    pub fn diagnostics(&mut self, name: &str, version: Option<u64>) -> Vec<Value> {
        let uri = self.uri(name);
        let published = self.wait_for(|message| {
            let is_current = version.is_none_or(|version| message["params"]["version"] == version);
            message["method"] == "textDocument/publishDiagnostics"
                && message["params"]["uri"] == uri
                && is_current
        });
        published["params"]["diagnostics"]
            .as_array()
            .unwrap()
            .clone()
    }

    /// Returns the exit status.
    pub fn leave(mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code()
    }
}

impl Drop for Client {
    /// Closing its input is all that a server needs to end.
    fn drop(&mut self) {
        drop(self.server.stdin.take());
        let _ = self.server.wait();
    }
}
