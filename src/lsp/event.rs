//! What the other threads tell the server.

use lsp_server::Message;

/// Something that the server has to act on. All events come through one queue.
pub(super) enum Event {
    /// The editor sent a message.
    Message(Message),
    /// The editor sent something that is not a message, for this reason.
    Garbled(String),
    /// The solver has finished its warnings for some text.
    Solved,
    /// The editor's input has ended.
    Closed,
}
