//! The language server: what `check` finds, and a little more, as the user types.
//!
//! One thread reads the editor's messages and one runs the solver. The rest happens in `server`,
//! which checks a text once no message waits, so that a burst of edits costs one check.

mod analysis;
mod checked;
mod client;
mod documents;
mod event;
mod position;
mod problems;
mod requests;
mod server;
mod solver;
mod stamp;
mod uri;
mod workspace;

use std::io::{self, ErrorKind};
use std::sync::mpsc::{self, Sender};

use lsp_server::Message;

use self::event::Event;
use self::server::Server;
use crate::diagnostic::Policy;
use crate::load::Options;

/// Serves on standard input and output. Returns whether the editor ended it in the proper way.
pub(crate) fn serve(options: Options, policy: Policy) -> bool {
    let (sender, events) = mpsc::channel();
    let server = Server::new(options, policy, sender.clone());
    std::thread::spawn(move || listen(&sender));
    server.run(&events)
}

fn listen(events: &Sender<Event>) {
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
