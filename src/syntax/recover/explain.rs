//! The message for a syntax error that an edit mends: the mistake is the reverse of the edit.

use super::edit::{Edit, Repair};
use super::excerpt::{Delimiters, Excerpt};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;

pub(super) struct Explanation {
    pub diagnostic: Diagnostic,
    /// Whether the mended item surely means what the writer meant, so that it can be kept.
    pub is_faithful: bool,
}

impl Explanation {
    fn guess(diagnostic: Diagnostic) -> Self {
        Self {
            diagnostic,
            is_faithful: false,
        }
    }
}

pub(super) fn explain_repair(excerpt: Excerpt, repair: Repair) -> Explanation {
    let at = repair.at;

    match repair.edit {
        Edit::Respell(keyword) => Explanation {
            diagnostic: misspelled(
                excerpt.text(at),
                keyword,
                excerpt.span(at),
                repair.is_unique,
            ),
            is_faithful: repair.is_complete,
        },
        Edit::TakeAsName => Explanation {
            diagnostic: keyword_as_name(excerpt, at),
            is_faithful: true,
        },
        Edit::Insert(separator @ (";" | ",")) => missing_separator(excerpt, repair, separator),
        Edit::Insert(closer @ (")" | "]" | "}" | "end" | "endcase")) => {
            Explanation::guess(missing_closer(excerpt, at, closer))
        }
        Edit::Insert("assign") => Explanation::guess(missing_assign(excerpt.span(at))),
        Edit::Insert(text) => Explanation::guess(missing_token(excerpt, at, text)),
        Edit::InsertOperator => Explanation::guess(missing_operator(excerpt, at)),
        Edit::InsertOperand => Explanation::guess(missing_operand(excerpt, at)),
        Edit::Replace(text) => Explanation {
            diagnostic: wrong_token(excerpt, repair, text),
            is_faithful: repair.is_unique,
        },
        Edit::Delete => Explanation::guess(extra_token(excerpt, at)),
    }
}

pub(super) fn misspelled(written: &str, keyword: &str, span: Span, is_certain: bool) -> Diagnostic {
    Diagnostic::new(
        Code::MisspelledKeyword,
        format!("`{written}` is not a keyword"),
    )
    .label(span, "a keyword belongs here")
    .help(format!("did you mean `{keyword}`?"))
    .replace(span, keyword, is_certain)
}

fn keyword_as_name(excerpt: Excerpt, at: usize) -> Diagnostic {
    let word = excerpt.text(at);
    let span = excerpt.span(at);

    Diagnostic::new(
        Code::KeywordAsName,
        format!("`{word}` is a keyword, and cannot be a name"),
    )
    .label(span, "a name belongs here")
    .help(format!(
        "choose another name, such as `{word}_`, or write it `\\{word} ` with the space"
    ))
    .replace(span, format!("\\{word} "), false)
}

/// "`what` is missing after" the token before `at`.
fn missing_before(excerpt: Excerpt, at: usize, what: &str) -> String {
    match at.checked_sub(1) {
        Some(before) => format!("{what} is missing after {}", excerpt.quoted(before)),
        None => format!("{what} is missing"),
    }
}

fn missing_separator(excerpt: Excerpt, repair: Repair, separator: &str) -> Explanation {
    let at = repair.at;
    let gap = excerpt.gap_before(at);
    let is_semicolon = separator == ";";

    let code = if is_semicolon {
        Code::MissingSemicolon
    } else {
        Code::MissingComma
    };
    let error = Diagnostic::new(
        code,
        missing_before(excerpt, at, &format!("a `{separator}`")),
    );

    // Written straight after an escaped name, it becomes part of the name.
    let follows_escaped_name = at > 0 && excerpt.text(at - 1).starts_with('\\');
    if follows_escaped_name && excerpt.text(at - 1).ends_with(separator) {
        let swallowed = Span {
            start: gap.start - 1,
            ..gap
        };
        let diagnostic = error
            .label(swallowed, format!("this `{separator}` is part of the name"))
            .help("only a space ends a name that starts with a backslash")
            .replace(swallowed.before(), " ", false);
        return Explanation::guess(diagnostic);
    }

    let help = if is_semicolon {
        "end the statement with `;`"
    } else {
        "put a `,` between the members of a list"
    };
    let space = if follows_escaped_name { " " } else { "" };
    let is_certain =
        repair.is_unique || is_semicolon && repair.is_complete && excerpt.kind(at).starts_item();

    let diagnostic = error
        .label(gap, format!("add `{separator}` here"))
        .help(help)
        .replace(gap, format!("{space}{separator}"), is_certain);
    Explanation {
        diagnostic,
        is_faithful: repair.is_complete,
    }
}

fn missing_closer(excerpt: Excerpt, at: usize, closer: &str) -> Diagnostic {
    let gap = excerpt.gap_before(at);
    let unclosed = excerpt.unclosed_before(at);
    let opened_at = unclosed.map_or(Span::NONE, |unclosed| unclosed.span);
    let opener = unclosed.map_or("", |unclosed| unclosed.delimiters.opener);

    let message = format!("this `{opener}` is never closed");
    let needed = format!("`{closer}` is needed by here");
    let left_open = format!("the `{opener}` that is left open");

    // A block may have been meant to end anywhere, so its start is the surer place to point to.
    let is_keyword = closer.len() > 1;
    let diagnostic = if is_keyword {
        Diagnostic::new(Code::MissingEnd, message)
            .label(opened_at, left_open)
            .label(gap, needed)
            .replace(gap, format!(" {closer}"), false)
    } else {
        Diagnostic::new(Code::UnbalancedBracket, message)
            .label(gap, needed)
            .label(opened_at, left_open)
            .replace(gap, closer, false)
    };
    diagnostic.help(format!("add the `{closer}` where it belongs"))
}

fn missing_assign(target: Span) -> Diagnostic {
    Diagnostic::new(Code::SyntaxError, "this assignment lacks its keyword")
        .label(target, "`assign` goes before this")
        .help("write `assign` first, or `wire` to declare the net too")
        .replace(target.before(), "assign ", false)
}

fn missing_token(excerpt: Excerpt, at: usize, text: &str) -> Diagnostic {
    let gap = excerpt.gap_before(at);
    let message = missing_before(excerpt, at, &format!("a `{text}`"));

    let diagnostic = if text == "(" {
        Diagnostic::new(Code::UnbalancedBracket, message).help("every `)` needs a `(` before it")
    } else {
        Diagnostic::new(Code::SyntaxError, message).help(excerpt.example(at))
    };
    diagnostic
        .label(gap, format!("add `{text}` here"))
        .replace(gap, text, false)
}

fn missing_operator(excerpt: Excerpt, at: usize) -> Diagnostic {
    Diagnostic::new(
        Code::SyntaxError,
        format!("an operator is missing before {}", excerpt.quoted(at)),
    )
    .label(excerpt.gap_before(at), "nothing joins the two operands")
    .help("put an operator such as `&`, `|` or `^` between them")
}

fn missing_operand(excerpt: Excerpt, at: usize) -> Diagnostic {
    Diagnostic::new(
        Code::SyntaxError,
        missing_before(excerpt, at, "a name or value"),
    )
    .label(
        excerpt.span(at),
        format!("it belongs before {}", excerpt.quoted(at)),
    )
    .help(excerpt.example(at))
}

fn wrong_token(excerpt: Excerpt, repair: Repair, meant: &str) -> Diagnostic {
    let span = excerpt.span(repair.at);
    let to_close = excerpt
        .unclosed_before(repair.at)
        .filter(|unclosed| unclosed.delimiters.closer == meant);

    let code = match meant {
        ";" => Code::MissingSemicolon,
        "," => Code::MissingComma,
        _ if to_close.is_some() => Code::UnbalancedBracket,
        _ => Code::SyntaxError,
    };
    // Punctuation is safe to replace unasked, and an operator is not.
    let is_certain = repair.is_unique && code != Code::SyntaxError;

    let message = format!(
        "{} stands where `{meant}` belongs",
        excerpt.quoted(repair.at)
    );
    let diagnostic = Diagnostic::new(code, message)
        .label(span, format!("this should be `{meant}`"))
        .help(format!("replace it with `{meant}`"))
        .replace(span, meant, is_certain);

    match to_close {
        Some(unclosed) => diagnostic.label(
            unclosed.span,
            format!("to close this `{}`", unclosed.delimiters.opener),
        ),
        None => diagnostic,
    }
}

fn extra_token(excerpt: Excerpt, at: usize) -> Diagnostic {
    let span = excerpt.span(at);

    let diagnostic = match Delimiters::closed_by(excerpt.kind(at)) {
        Some(Delimiters { opener, closer, .. }) => Diagnostic::new(
            Code::UnbalancedBracket,
            format!("this `{closer}` closes nothing"),
        )
        .label(span, format!("no `{opener}` is open here"))
        .help(format!(
            "remove it, or add the `{opener}` that it is meant to close"
        )),
        None => Diagnostic::new(
            Code::SyntaxError,
            format!("{} does not belong here", excerpt.quoted(at)),
        )
        .label(span, "the statement reads well without this")
        .help(format!("remove it; {}", excerpt.example(at))),
    };
    diagnostic.replace(span, "", false)
}
