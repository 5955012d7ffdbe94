//! What is right in itself, but stands in the wrong place.

use super::finding::{Confidence, Finding};
use super::pattern::is_clocked;
use super::search::Finder;
use super::words::{FURTHEST, Region, Words};
use crate::syntax::NetKind;
use crate::syntax::lex::TokenKind;

pub(super) const FINDERS: [Finder; 5] = [
    |words, at| Vec::from_iter(assign_in_process(words, at)),
    |words, at| Vec::from_iter(item_in_process(words, at)),
    |words, at| Vec::from_iter(statement_in_module(words, at)),
    |words, at| Vec::from_iter(always_without_events(words, at)),
    |words, at| Vec::from_iter(module_in_module(words, at)),
];

/// The keyword of the block that this word is inside, by its indentation too: what follows a block
/// that lacks its `end` is not inside it.
fn enclosing_process(words: &Words, at: usize) -> Option<usize> {
    let starts_code = |kind: TokenKind| kind.starts_process() || kind.starts_subroutine();
    let keyword = words.find_before(at, starts_code)?;

    let is_indented = words.indent(at) > words.indent(keyword) || !words.starts_line(at);
    let is_inside =
        words.statement_end(keyword + 1) > at || words.kind(keyword).starts_subroutine();
    (words.region(at - 1) == Region::Process
        && words.starts_statement(at)
        && is_inside
        && is_indented)
        .then_some(keyword)
}

fn block_name(words: &Words, keyword: usize) -> String {
    match words.text(keyword) {
        word @ ("function" | "task") => format!("a {word}"),
        word => format!("an `{word}` block"),
    }
}

/// All the `assign` statements of one block are cured together.
fn assign_in_process(words: &Words, first: usize) -> Option<Finding> {
    if words.kind(first) != TokenKind::Assign {
        return None;
    }
    let keyword = enclosing_process(words, first)?;
    let is_assign = |&at: &usize| words.kind(at) == TokenKind::Assign;
    if (keyword..first).any(|at| is_assign(&at)) {
        return None;
    }

    let message = format!(
        "`assign` cannot stand inside {}",
        block_name(words, keyword)
    );
    let operator = if is_clocked(words, first) { "<=" } else { "=" };
    let target = &words.source[words.bytes(first + 1..words.operand_end(first + 1)?)];
    let mut finding = Finding::new(Confidence::Likely, message)
        .remark(words.range(first), "this makes a permanent connection")
        .help(format!(
            "drop the word and write `{target} {operator} ...;`, with `{target}` declared as a `reg`"
        ));

    let in_block = (first..)
        .take_while(|&at| words.region(at) == Region::Process && !words.kind(at).starts_process());
    for at in in_block.filter(is_assign) {
        finding = finding.replace(words.range(at).start..words.range(at + 1).start, "");

        let equals = words.operand_end(at + 1)?;
        if words.kind(equals) == TokenKind::Equals && operator != "=" {
            finding = finding.replace(words.range(equals), operator);
        }
    }
    Some(finding)
}

/// An instance, a declaration or another block inside a block.
fn item_in_process(words: &Words, at: usize) -> Option<Finding> {
    let kind = words.kind(at);
    let is_instance = kind == TokenKind::Name
        && (words.kind(at + 1) == TokenKind::Name && words.kind(at + 2) == TokenKind::OpenParen
            || words.kind(at + 1) == TokenKind::Hash && words.kind(at + 2) == TokenKind::OpenParen);
    let is_gate = matches!(kind, TokenKind::Gate(_))
        && words
            .closer(words.find(at, |kind| kind == TokenKind::OpenParen)?)
            .is_some_and(|closer| words.kind(closer + 1) == TokenKind::Semicolon)
        && words.kind(at + 1 + usize::from(words.kind(at + 1) == TokenKind::Name))
            == TokenKind::OpenParen;

    let word = words.text(at);
    let mut end = at;
    let (what, help) = match kind {
        _ if is_instance || is_gate => (
            format!("an instance of `{word}`"),
            "it is hardware that is always there: move it out of the block, connect its output to a \
             wire, and read that wire here",
        ),
        TokenKind::Net(NetKind::Reg | NetKind::Logic)
        | TokenKind::Integer(_)
        | TokenKind::Localparam
        | TokenKind::Parameter => (
            format!("the declaration of this `{word}`"),
            "declare it before the block, and only assign it here",
        ),
        TokenKind::Net(_) | TokenKind::Genvar | TokenKind::Direction(_) => (
            format!("the declaration of this `{word}`"),
            "declare it before the block, as a `reg` if the block is to assign it",
        ),
        TokenKind::Generate | TokenKind::Function | TokenKind::Task => {
            end = (at..at + FURTHEST)
                .find(|&later| words.text(later).strip_prefix("end") == Some(word))?
                + 1;
            (
                format!("a `{word}`"),
                "move it out of the block; inside one, a plain `for` or `if` needs no `generate`",
            )
        }
        _ if kind.starts_process() => (
            format!("a second `{word}`"),
            "blocks do not nest: drop the inner header and keep its statement, or move that block out beside the other",
        ),
        _ => return None,
    };

    let keyword = enclosing_process(words, at).or_else(|| before_generate(words, at))?;
    let verb = if what.starts_with("the declaration") {
        "follow a statement in"
    } else {
        "stand inside"
    };
    let message = format!("{what} cannot {verb} {}", block_name(words, keyword));

    let finding = Finding::new(Confidence::None, message)
        .remark(words.range(at), "only statements belong here")
        .remark(words.range(keyword), "the block starts here")
        .help(help)
        .replace(words.bytes(at..end.max(words.statement_end(at))), ";");
    Some(finding)
}

/// A block seems to end at a `generate`, so only the indentation can show that one is inside it.
fn before_generate(words: &Words, at: usize) -> Option<usize> {
    let keyword = words.find_before(at, TokenKind::starts_process)?;
    let is_inside = words.kind(at) == TokenKind::Generate
        && words.statement_end(keyword + 1) == at
        && words.indent(at) > words.indent(keyword);
    is_inside.then_some(keyword)
}

/// An `if`, `case` or loop with procedural assignments, outside any block.
fn statement_in_module(words: &Words, at: usize) -> Option<Finding> {
    let kind = words.kind(at);
    let is_statement =
        kind.opens_block() || matches!(kind, TokenKind::If | TokenKind::For | TokenKind::While);
    let starts_item = matches!(
        words.kind_before(at),
        TokenKind::Semicolon | TokenKind::End | TokenKind::EndCase
    );
    if !is_statement
        || !starts_item
        || words.region(at) != Region::Module
        || is_in_generate(words, at)
    {
        return None;
    }

    // After `always @(...);` the `;` is the mistake.
    let events = at
        .checked_sub(2)
        .map(|last| words.opener(last).unwrap_or(last));
    if events.is_some_and(|events| words.kind_before(events) == TokenKind::At) {
        let message = "the `;` after the sensitivity list is all that this `always` governs";
        return Some(Finding::new(Confidence::Certain, message).correct(words.range(at - 1), ""));
    }

    let end = words.statement_end(at);
    let is_assignment = |start: usize, operator: TokenKind| {
        words.starts_statement(start)
            && words
                .operand_end(start)
                .is_some_and(|end| words.kind(end) == operator)
    };
    let has_edge = (at..end).any(|start| is_assignment(start, TokenKind::LessEquals));

    let word = words.text(at);
    let help = if has_edge {
        "put `always @(posedge clock)` before it for flip-flops, or `always @*` for plain logic"
    } else {
        "put `always @*` before it, and declare what it assigns as `reg`"
    };
    let finding = Finding::new(
        Confidence::Likely,
        format!("this `{word}` is outside any `always` block"),
    )
    .remark(
        words.range(at),
        "out here it can only repeat or choose hardware, by constants",
    )
    .help(help)
    .insert(words.range(at).start, "always @* ");
    Some(finding)
}

/// Whether the word is in a `generate` region, or is a loop over a genvar.
fn is_in_generate(words: &Words, at: usize) -> bool {
    let last_boundary = words.find_before(at, TokenKind::is_boundary);
    let is_genvar = |genvar: usize| words.text(genvar + 1) == words.text(at + 2);

    last_boundary.is_some_and(|boundary| words.kind(boundary) == TokenKind::Generate)
        || words
            .find_before(at + 3, |kind| kind == TokenKind::Genvar)
            .is_some_and(|genvar| genvar > at || is_genvar(genvar))
}

/// `always begin ... end`, where nothing inside waits either.
fn always_without_events(words: &Words, at: usize) -> Option<Finding> {
    if words.kind(at) != TokenKind::Always
        || matches!(
            words.kind(at + 1),
            TokenKind::OpenParen
                | TokenKind::AnyChange
                | TokenKind::Product(_)
                | TokenKind::Posedge
                | TokenKind::Negedge
        )
    {
        return None;
    }
    let mut body = at + 1..words.statement_end(at + 1);
    if body.any(|inner| {
        matches!(
            words.kind(inner),
            TokenKind::At | TokenKind::Hash | TokenKind::Posedge | TokenKind::Negedge
        )
    }) {
        return None;
    }

    let finding = Finding::new(
        Confidence::Likely,
        "this `always` has no sensitivity list, which says when it runs",
    )
    .remark(words.range(at), "a simulator would repeat it for ever")
    .help("write `always @*` for plain logic, or `always @(posedge clock)` for flip-flops")
    .insert(words.range(at).end, " @*");
    Some(finding)
}

/// A module whose `endmodule` comes before that of the one around it.
fn module_in_module(words: &Words, inner: usize) -> Option<Finding> {
    let is_border = |kind: TokenKind| kind.opens_module() || kind.closes_module();
    if !words.kind(inner).opens_module() {
        return None;
    }

    let outer = words
        .find_before(inner, is_border)
        .filter(|&at| words.kind(at).opens_module())?;
    let inner_end = words
        .find(inner + 1, is_border)
        .filter(|&at| words.kind(at).closes_module())?;
    words
        .find(inner_end + 1, is_border)
        .filter(|&at| words.kind(at).closes_module())?;

    let (outer_name, name) = (words.text(outer + 1), words.text(inner + 1));
    let finding = Finding::new(
        Confidence::None,
        format!("`{name}` is defined inside `{outer_name}`, but modules do not nest"),
    )
    .remark(
        words.bytes(inner..inner + 2),
        "only an instance of it belongs here",
    )
    .help(format!("move it after the `endmodule` of `{outer_name}`"))
    .insert(words.range(inner).start, "endmodule ")
    .insert(words.range(inner_end).end, " module rest;");
    Some(finding)
}
