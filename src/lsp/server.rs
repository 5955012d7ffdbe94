//! The server's state, and what each event does to it.
//!
//! An edit only forgets the results that it makes stale. They are made again when a request needs
//! them, or when the server has nothing else to do.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};

use super::analysis::Analyser;
use super::checked::Checked;
use super::client::ClientCapabilities;
use super::connection::{ask, listen, log_warning, send, show_error};
use super::documents::{Change, Document, Documents};
use super::event::Event;
use super::fix::Fix;
use super::params::{Refusal, folder_path, folder_paths, parse};
use super::requests::{Question, server_capabilities};
use super::solver::SolverThread;
use super::uri::Uri;
use crate::diagnostic::Policy;
use crate::load::LoadOptions;

/// The files whose changes the editor is asked to report.
const WATCHED_FILES: &str = "**/*.{v,sv,vh,svh,vg,gv,verilog,lib}";

/// Serves on standard input and output. Returns whether the editor asked the server to shut down
/// before it left, as the protocol requires.
pub(crate) fn serve(options: LoadOptions, policy: Policy) -> bool {
    let (sender, events) = mpsc::channel();
    let mut server = Server::new(options, policy, sender.clone());
    thread::spawn(move || listen(&sender));

    server.run(&events);
    server.phase == Phase::ShutDown
}

/// How far the protocol's life cycle has come.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    /// `initialize` has not come yet.
    Starting,
    Running,
    /// `shutdown` has come, and only `exit` may follow.
    ShutDown,
}

/// All that is kept from one message to the next.
struct Server {
    phase: Phase,
    client: ClientCapabilities,
    /// Which warnings are shown, and which count as errors.
    policy: Policy,
    documents: Documents,
    /// The results that are up to date. An open document that has none waits for its check.
    checked: BTreeMap<Uri, Checked>,
    /// This is checked before any other, since the user is looking at it.
    last_edited: Option<Uri>,
    analyser: Analyser,
    solver: SolverThread,
}

impl Server {
    fn new(options: LoadOptions, policy: Policy, events: Sender<Event>) -> Self {
        Self {
            phase: Phase::Starting,
            client: ClientCapabilities::default(),
            policy,
            documents: Documents::default(),
            checked: BTreeMap::new(),
            last_edited: None,
            analyser: Analyser::new(options),
            solver: SolverThread::spawn(events),
        }
    }

    /// Acts on events until the editor leaves.
    fn run(&mut self, events: &Receiver<Event>) {
        loop {
            match self.next_event(events) {
                Event::Closed => return,
                Event::Message(Message::Notification(notification)) => {
                    let method = &notification.method;
                    if method == "exit" {
                        return;
                    }
                    if let Err(refusal) = self.handle_notification(&notification) {
                        log_warning(&format!("`{method}` was ignored: {}", refusal.reason));
                    }
                }
                Event::Message(Message::Request(request)) => send(self.respond_to(request)),
                Event::Message(Message::Response(_)) => {}
                Event::Garbled(reason) => {
                    log_warning(&format!("a message was ignored: {reason:.200}"));
                }
                Event::Solved => self.publish_solver_warnings(),
            }
        }
    }

    /// Checks documents for as long as no event waits. When all are checked, it blocks.
    fn next_event(&mut self, events: &Receiver<Event>) -> Event {
        loop {
            if let Ok(event) = events.try_recv() {
                return event;
            }
            match self.next_to_check() {
                Some(uri) => self.ensure_checked(&uri),
                None => return events.recv().unwrap_or(Event::Closed),
            }
        }
    }

    fn next_to_check(&self) -> Option<Uri> {
        self.last_edited
            .iter()
            .chain(self.documents.uris())
            .find(|uri| self.documents.get(uri).is_some() && !self.checked.contains_key(uri))
            .cloned()
    }

    /// Checks the document and publishes its problems, if it is open and has no result.
    fn ensure_checked(&mut self, uri: &Uri) {
        if self.checked.contains_key(uri) {
            return;
        }
        let Some(document) = self.documents.get(uri) else {
            return;
        };

        let unsaved = self.documents.unsaved();
        let analysed = catch_panic(|| self.analyser.analyse(&document.opened_path, unsaved));
        let checked = match analysed {
            Some(Ok(analysis)) => Checked::new(analysis, &self.policy, &self.solver),
            Some(Err(error)) => Checked::failed(&error),
            None => Checked::default(),
        };

        checked.publish(uri, &self.documents);
        self.checked.insert(uri.clone(), checked);
    }

    fn publish_solver_warnings(&mut self) {
        for (uri, checked) in &mut self.checked {
            if checked.add_solver_warnings(&self.policy) {
                checked.publish(uri, &self.documents);
            }
        }
    }

    fn respond_to(&mut self, request: Request) -> Response {
        match self.handle_request(&request.method, &request.params) {
            Ok(result) => Response::new_ok(request.id, result),
            Err(Refusal { code, reason }) => Response::new_err(request.id, code as i32, reason),
        }
    }

    fn handle_request(&mut self, method: &str, params: &Value) -> Result<Value, Refusal> {
        match (self.phase, method) {
            (Phase::Starting, "initialize") => Ok(self.initialize(params)),
            (Phase::Starting, _) => Err(Refusal::new(
                ErrorCode::ServerNotInitialized,
                "`initialize` comes first",
            )),
            (Phase::ShutDown, _) | (Phase::Running, "initialize") => Err(Refusal::new(
                ErrorCode::InvalidRequest,
                "it is too late for that",
            )),
            (Phase::Running, "shutdown") => {
                self.shut_down();
                Ok(Value::Null)
            }
            (Phase::Running, "workspace/executeCommand") => self.execute_command(params),
            (Phase::Running, _) if Question::is_known(method) => self.answer(method, params),
            (Phase::Running, _) => Err(Refusal::new(
                ErrorCode::MethodNotFound,
                format!("gatesat does not do `{method}`"),
            )),
        }
    }

    fn initialize(&mut self, params: &Value) -> Value {
        self.phase = Phase::Running;
        self.client = ClientCapabilities::from_json(&params["capabilities"]);

        for folder in folder_paths(&params["workspaceFolders"]) {
            self.analyser.workspace.add_root(folder);
        }
        if let Some(folder) = folder_path(&params["rootUri"]) {
            self.analyser.workspace.add_root(folder);
        }

        json!({
            "capabilities": server_capabilities(self.client),
            "serverInfo": {"name": "gatesat", "version": env!("CARGO_PKG_VERSION")},
        })
    }

    fn shut_down(&mut self) {
        self.phase = Phase::ShutDown;
        self.documents = Documents::default();
        self.checked.clear();
    }

    /// Answers a question about a document. Where there is nothing to say, the answer is `null`.
    fn answer(&mut self, method: &str, params: &Value) -> Result<Value, Refusal> {
        let question: Question = parse(&json!({"method": method, "params": params}))?;
        let uri: Uri = parse(&params["textDocument"]["uri"])?;

        self.ensure_checked(&uri);
        let Some(checked) = self.checked.get(&uri) else {
            return Ok(Value::Null);
        };

        let answer = catch_panic(|| question.answer(&uri, checked, &self.documents, self.client));
        Ok(answer.flatten().unwrap_or(Value::Null))
    }

    /// Has the editor apply the fix that the command carries.
    fn execute_command(&self, params: &Value) -> Result<Value, Refusal> {
        let fix = Fix::from_command(params, &self.documents)?;
        ask(
            "workspace/applyEdit",
            json!({"label": fix.title, "edit": fix.to_workspace_edit()}),
        );
        Ok(Value::Null)
    }

    fn handle_notification(&mut self, notification: &Notification) -> Result<(), Refusal> {
        if self.phase != Phase::Running {
            return Ok(());
        }

        let params = &notification.params;
        match notification.method.as_str() {
            "initialized" if self.client.watches_files => ask_to_watch_files(),
            "textDocument/didOpen" => self.open_document(params)?,
            "textDocument/didChange" => self.change_document(params)?,
            "textDocument/didClose" => self.close_document(params)?,
            // Not every editor watches files, so a save also counts as a sign that others changed.
            "textDocument/didSave"
            | "workspace/didChangeWatchedFiles"
            | "workspace/didChangeWorkspaceFolders" => self.change_workspace(params),
            _ => {}
        }
        Ok(())
    }

    fn open_document(&mut self, params: &Value) -> Result<(), Refusal> {
        let opened = &params["textDocument"];
        let uri: Uri = parse(&opened["uri"])?;
        let text: String = parse(&opened["text"])?;

        let document = Document::new(&uri, text, opened["version"].as_i64());
        self.documents.open(uri.clone(), document);
        self.invalidate(uri);
        Ok(())
    }

    fn change_document(&mut self, params: &Value) -> Result<(), Refusal> {
        let uri: Uri = parse(&params["textDocument"]["uri"])?;
        let changes: Vec<Change> = parse(&params["contentChanges"])?;
        let Some(document) = self.documents.get_mut(&uri) else {
            return Err(Refusal::new(ErrorCode::InvalidParams, "it is not open"));
        };

        for change in changes {
            document.apply(change);
        }
        document.version = params["textDocument"]["version"].as_i64();

        self.invalidate(uri);
        Ok(())
    }

    fn close_document(&mut self, params: &Value) -> Result<(), Refusal> {
        let uri: Uri = parse(&params["textDocument"]["uri"])?;
        self.invalidate(uri.clone());
        self.documents.close(&uri);

        // The editor would otherwise go on showing its problems.
        Checked::default().publish(&uri, &self.documents);
        Ok(())
    }

    /// Takes in any change of the roots, and forgets every result that rests on another file.
    fn change_workspace(&mut self, params: &Value) {
        let workspace = &mut self.analyser.workspace;
        for folder in folder_paths(&params["event"]["removed"]) {
            workspace.remove_root(&folder);
        }
        for folder in folder_paths(&params["event"]["added"]) {
            workspace.add_root(folder);
        }

        workspace.expire_listing();
        self.checked.retain(|_, checked| checked.stands_alone());
    }

    /// Forgets all that rests on the document's old text, which also stops the solver's work on it.
    fn invalidate(&mut self, edited: Uri) {
        let document = self.documents.get(&edited);
        let path = document.map_or(Path::new(""), |document| &document.real_path);

        self.checked
            .retain(|uri, checked| *uri != edited && !checked.depends_on(path));
        self.last_edited = Some(edited);
    }
}

/// Returns `None`, and tells the user, if the work panics. A fault of gatesat's on one text should
/// not cost the user the server.
fn catch_panic<T>(work: impl FnOnce() -> T) -> Option<T> {
    let result = catch_unwind(AssertUnwindSafe(work));
    if result.is_err() {
        show_error("gatesat failed on this text, which is a bug in gatesat");
    }
    result.ok()
}

/// Asks the editor to send `workspace/didChangeWatchedFiles`.
fn ask_to_watch_files() {
    let registration = json!({
        "id": "files",
        "method": "workspace/didChangeWatchedFiles",
        "registerOptions": {"watchers": [{"globPattern": WATCHED_FILES}]},
    });
    ask(
        "client/registerCapability",
        json!({"registrations": [registration]}),
    );
}
