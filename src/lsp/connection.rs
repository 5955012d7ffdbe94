//! Exchanges messages with the editor, over standard input and output.

use std::io::{self, ErrorKind};
use std::sync::atomic::{AtomicI32, Ordering};
use std::sync::mpsc::Sender;

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use super::event::Event;

// These are the protocol's numbers for the types of a message to the user.
const ERROR: u8 = 1;
const WARNING: u8 = 2;

/// Passes on what the editor sends, until its input ends or the server has gone.
pub(super) fn listen(events: &Sender<Event>) {
    let mut input = io::stdin().lock();

    loop {
        let event = match Message::read(&mut input) {
            Ok(Some(message)) => Event::Message(message),
            Err(cause) if cause.kind() == ErrorKind::InvalidData => {
                Event::Garbled(cause.to_string())
            }
            Ok(None) | Err(_) => break,
        };
        if events.send(event).is_err() {
            return;
        }
    }

    let _ = events.send(Event::Closed);
}

/// A failure is ignored: if the editor has gone, the listening thread is about to say so.
pub(super) fn send(message: impl Into<Message>) {
    let _ = message.into().write(&mut io::stdout().lock());
}

pub(super) fn notify(method: &str, params: Value) {
    send(Notification::new(method.into(), params));
}

/// Sends a request whose response is of no interest.
pub(super) fn ask(method: &str, params: Value) {
    static NEXT_ID: AtomicI32 = AtomicI32::new(0);

    let id = NEXT_ID.fetch_add(1, Ordering::Relaxed);
    send(Request::new(id.into(), method.into(), params));
}

/// Adds a line to the editor's log, which the user does not normally see.
pub(super) fn log_warning(message: &str) {
    notify(
        "window/logMessage",
        json!({"type": WARNING, "message": message}),
    );
}

/// Has the editor show a message to the user.
pub(super) fn show_error(message: &str) {
    notify(
        "window/showMessage",
        json!({"type": ERROR, "message": message}),
    );
}
