//! What an instance's list of parameter values and its list of ports have in common.

use rustc_hash::FxHashMap;

use crate::diagnostic::{Code, Diagnostic, Reported};
use crate::elaborate::context::Context;
use crate::elaborate::report::Reporter;
use crate::source::Span;
use crate::support::names::Symbol;
use crate::syntax::{Connection, Selector};

pub(super) fn is_positional(connection: &Connection) -> bool {
    matches!(connection.to, Selector::Position)
}

/// The name in `.name(value)`.
pub(super) fn connected_name(connection: &Connection) -> Option<Symbol> {
    match connection.to {
        Selector::Name(name) => Some(name.symbol),
        Selector::Position | Selector::Rest => None,
    }
}

/// Checks that the connections are all by name or all by position.
pub(super) fn check_one_style(
    reporter: &mut Reporter,
    list: &[Connection],
) -> Result<(), Reported> {
    let positional = list.iter().filter(|entry| is_positional(entry)).count();
    if positional == 0 || positional == list.len() {
        return Ok(());
    }

    // The first in the rarer style is the likeliest mistake.
    let positional_is_rarer = positional * 2 <= list.len();
    let odd_one = list
        .iter()
        .find(|entry| is_positional(entry) == positional_is_rarer);
    let span = odd_one.map_or(Span::NONE, |entry| entry.span);

    let message = "connections by name and by position are mixed";
    let error = Diagnostic::new(Code::SyntaxError, message)
        .label(span, "this one is unlike the others")
        .help("write them all as `.name(value)`, or all as plain values");
    Err(reporter.report(error))
}

/// Checks the connections of an instance whose module has no header to check them against.
pub(crate) fn check_each_once(
    context: Context,
    reporter: &mut Reporter,
    list: &[Connection],
) -> Result<(), Reported> {
    check_one_style(reporter, list)?;

    let mut seen = FxHashMap::default();
    for connection in list {
        if let Some(name) = connected_name(connection)
            && let Some(first) = seen.insert(name, connection.span)
        {
            let error = connected_twice("port", context.text(name), first, connection.span);
            return Err(reporter.report(error));
        }
    }
    Ok(())
}

/// `noun` is "port" or "parameter".
#[cold]
pub(super) fn connected_twice(noun: &str, name: &str, first: Span, again: Span) -> Diagnostic {
    let message = format!("{noun} `{name}` is connected twice");
    Diagnostic::new(Code::DuplicateConnection, message)
        .label(again, "again here")
        .label(first, "first here")
        .help(format!("remove one, or name another {noun}"))
}
