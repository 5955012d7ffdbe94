//! The server's state, and what each message does to it.

use std::collections::BTreeMap;
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::mpsc::{Receiver, Sender};

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::analysis::{Analyser, Analysis};
use super::checked::Checked;
use super::client::ClientCapabilities;
use super::documents::{Change, Document, Documents};
use super::event::Event;
use super::requests::{Question, server_capabilities};
use super::solver::SolverThread;
use super::uri::Uri;
use crate::diagnostic::Policy;
use crate::load::Options;
use crate::source::real_path;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

type Refusal = (ErrorCode, String);

pub(super) struct Server {
    phase: Phase,
    /// What the editor said that it can do.
    client: ClientCapabilities,
    policy: Policy,
    documents: Documents,
    /// An open document that is not here waits for its check.
    checked: BTreeMap<Uri, Checked>,
    last_edited: Option<Uri>,
    analyser: Analyser,
    background: SolverThread,
}

impl Server {
    pub fn new(options: Options, policy: Policy, events: Sender<Event>) -> Self {
        let (client, documents, checked, last_edited) = Default::default();
        let (analyser, background) = (Analyser::new(options), SolverThread::spawn(events));
        Self {
            phase: Phase::Starting,
            client,
            policy,
            documents,
            checked,
            last_edited,
            analyser,
            background,
        }
    }

    /// Returns whether the editor asked it to shut down before it left.
    pub fn run(mut self, events: &Receiver<Event>) -> bool {
        loop {
            let event = match (events.try_recv(), self.next_to_check()) {
                (Ok(event), _) => event,
                (Err(_), Some(uri)) => {
                    self.check(&uri);
                    continue;
                }
                (Err(_), None) => events.recv().unwrap_or(Event::Closed),
            };
            match event {
                Event::Closed => break,
                Event::Message(Message::Notification(notice)) if notice.method == "exit" => break,
                Event::Message(Message::Notification(notice)) => {
                    if let Err((_, reason)) = self.take_notice(&notice) {
                        log(&format!("`{}` was ignored: {reason}", notice.method));
                    }
                }
                Event::Message(Message::Request(request)) => send(match self.answer(&request) {
                    Ok(result) => Response::new_ok(request.id, result),
                    Err((code, reason)) => Response::new_err(request.id, code as i32, reason),
                }),
                Event::Message(Message::Response(_)) => {}
                Event::Garbled(reason) => log(&format!("a message was ignored: {reason:.200}")),
                Event::Solved => self.add_solver_warnings(),
            }
        }
        self.phase == Phase::ShutDown
    }

    fn next_to_check(&self) -> Option<Uri> {
        let mut open = self.last_edited.iter().chain(self.documents.uris());
        open.find(|uri| self.documents.get(uri).is_some() && !self.checked.contains_key(uri))
            .cloned()
    }

    fn check(&mut self, uri: &Uri) {
        let Some(document) = self
            .documents
            .get(uri)
            .filter(|_| !self.checked.contains_key(uri))
        else {
            return;
        };
        let checked = match survive(|| {
            self.analyser
                .analyse(&document.opened_path, self.documents.unsaved())
        }) {
            Some(analysed) => Checked::new(analysed, &self.policy, &self.background),
            None => Checked::default(),
        };
        publish(uri, &checked, &self.documents);
        self.checked.insert(uri.clone(), checked);
    }

    fn add_solver_warnings(&mut self) {
        for (uri, checked) in &mut self.checked {
            if checked.add_solver_warnings(&self.policy) {
                publish(uri, checked, &self.documents);
            }
        }
    }

    fn answer(&mut self, Request { method, params, .. }: &Request) -> Result<Value, Refusal> {
        match (self.phase, method.as_str()) {
            (Phase::Starting, "initialize") => {
                (self.phase, self.client) = (
                    Phase::Running,
                    ClientCapabilities::from_json(&params["capabilities"]),
                );
                self.change_folders(&params["workspaceFolders"], true);
                self.change_folders(&json!([{"uri": params["rootUri"]}]), true);
                let about = json!({"name": "gatesat", "version": env!("CARGO_PKG_VERSION")});
                Ok(json!({"capabilities": server_capabilities(), "serverInfo": about}))
            }
            (Phase::Starting, _) => Err((
                ErrorCode::ServerNotInitialized,
                "`initialize` comes first".into(),
            )),
            (Phase::ShutDown, _) | (_, "initialize") => {
                Err((ErrorCode::InvalidRequest, "it is too late for that".into()))
            }
            (_, "shutdown") => {
                (self.phase, self.documents, self.checked) =
                    (Phase::ShutDown, Documents::default(), BTreeMap::new());
                Ok(Value::Null)
            }
            _ if Question::is_known(method) => {
                let question: Question = read(&json!({"method": method, "params": params}))?;
                let uri = read(&params["textDocument"]["uri"])?;
                self.check(&uri);
                let answer =
                    || question.answer(&uri, self.checked.get(&uri)?, &self.documents, self.client);
                Ok(survive(answer).flatten().unwrap_or_default())
            }
            _ => Err((
                ErrorCode::MethodNotFound,
                format!("gatesat does not do `{method}`"),
            )),
        }
    }

    fn take_notice(
        &mut self,
        Notification { method, params }: &Notification,
    ) -> Result<(), Refusal> {
        let about = &params["textDocument"];
        match method.as_str() {
            _ if self.phase != Phase::Running => {}
            "initialized" if self.client.watches_files => {
                let options =
                    json!({"watchers": [{"globPattern": "**/*.{v,sv,vh,svh,vg,gv,verilog,lib}"}]});
                let wish = json!({"id": "files", "method": "workspace/didChangeWatchedFiles", "registerOptions": options});
                send(Request::new(
                    0.into(),
                    "client/registerCapability".into(),
                    json!({"registrations": [wish]}),
                ));
            }
            "textDocument/didOpen" => {
                let uri = read(&about["uri"])?;
                let document =
                    Document::new(&uri, read(&about["text"])?, about["version"].as_i64());
                self.documents.open(uri.clone(), document);
                self.touch(uri);
            }
            "textDocument/didChange" => {
                let (uri, changes): (Uri, Vec<Change>) =
                    (read(&about["uri"])?, read(&params["contentChanges"])?);
                let document = self
                    .documents
                    .get_mut(&uri)
                    .ok_or((ErrorCode::InvalidParams, "it is not open".into()))?;
                changes
                    .into_iter()
                    .for_each(|change| document.apply(change));
                document.version = about["version"].as_i64();
                self.touch(uri);
            }
            "textDocument/didClose" => {
                let uri: Uri = read(&about["uri"])?;
                self.touch(uri.clone());
                self.documents.close(&uri);
                publish(&uri, &Checked::default(), &self.documents);
            }
            // Other files may have changed meanwhile, and not every editor watches them.
            "textDocument/didSave"
            | "workspace/didChangeWatchedFiles"
            | "workspace/didChangeWorkspaceFolders" => {
                self.change_folders(&params["event"]["removed"], false);
                self.change_folders(&params["event"]["added"], true);
                self.analyser.workspace.expire_listing();
                self.checked.retain(|_, checked| {
                    checked
                        .analysis
                        .as_ref()
                        .is_some_and(Analysis::stands_alone)
                });
            }
            _ => {}
        }
        Ok(())
    }

    /// Forgets all that rests on the document's old text, which also stops the solver's work on that.
    fn touch(&mut self, uri: Uri) {
        let path = self
            .documents
            .get(&uri)
            .map_or(Path::new(""), |document| &document.real_path);
        let is_affected = |checked: &Checked| {
            checked
                .analysis
                .as_ref()
                .is_some_and(|found| found.depends_on(path))
        };
        self.checked
            .retain(|other, checked| *other != uri && !is_affected(checked));
        self.last_edited = Some(uri);
    }

    fn change_folders(&mut self, folders: &Value, are_added: bool) {
        let paths = folders
            .as_array()
            .into_iter()
            .flatten()
            .filter_map(|folder| read::<Uri>(&folder["uri"]).ok()?.path());
        for path in paths.map(|path| real_path(&path)) {
            if are_added {
                self.analyser.workspace.add_root(path);
            } else {
                self.analyser.workspace.remove_root(&path);
            }
        }
    }
}

fn read<T: DeserializeOwned>(value: &Value) -> Result<T, Refusal> {
    T::deserialize(value).map_err(|cause| (ErrorCode::InvalidParams, cause.to_string()))
}

/// A fault of gatesat's on one text should not cost the user the server.
fn survive<T>(work: impl FnOnce() -> T) -> Option<T> {
    let report =
        json!({"type": 1, "message": "gatesat failed on this text, which is a bug in gatesat"});
    catch_unwind(AssertUnwindSafe(work))
        .map_err(|_| send(Notification::new("window/showMessage".into(), report)))
        .ok()
}

fn publish(uri: &Uri, checked: &Checked, documents: &Documents) {
    let diagnostics: Vec<_> = checked
        .problems
        .iter()
        .map(|problem| problem.to_json(checked.analysis.as_ref(), documents))
        .collect();
    let mut params = json!({"uri": uri, "diagnostics": diagnostics});
    if let Some(version) = documents.get(uri).and_then(|document| document.version) {
        params["version"] = version.into();
    }
    send(Notification::new(
        "textDocument/publishDiagnostics".into(),
        params,
    ));
}

fn log(warning: &str) {
    send(Notification::new(
        "window/logMessage".into(),
        json!({"type": 2, "message": warning}),
    ));
}

/// If the editor has gone, the reading thread is about to say so.
fn send(message: impl Into<Message>) {
    let _ = message.into().write(&mut io::stdout().lock());
}
