//! Passes over each construct that is outside the language, and leaves one token in its place.
//!
//! So a test bench is not parsed at all, and such a construct gets one error that names it, and
//! only if the design uses its module.

use super::extent::{region_length, statement_length};
use crate::diagnostic::{Code, Diagnostic};
use crate::support::names::Symbol;
use crate::syntax::build::{Builder, system_function};
use crate::syntax::keywords::{declaration_follows, kind_in_context};
use crate::syntax::lex::{Token, TokenKind};
use crate::syntax::stream::TokenStream;
use crate::syntax::{Construct, NetKind, ParseContext, SynthesisAdvice};

/// Words that start an item in SystemVerilog, and are plain names in Verilog.
const SYSTEM_VERILOG_ITEMS: [&str; 9] = [
    "typedef", "import", "enum", "struct", "int", "string", "byte", "assert", "assume",
];

pub(super) struct Skipper {
    previous: TokenKind,
    /// How many tokens are still to come of an `always` block that is left to the grammar.
    in_process: usize,
}

impl Skipper {
    pub fn new(previous: TokenKind) -> Self {
        let previous = if previous.is_name() {
            TokenKind::Name
        } else {
            previous
        };
        Self {
            previous,
            in_process: 0,
        }
    }

    #[inline]
    pub fn next(&mut self, stream: &mut TokenStream, builder: &mut Builder) -> Token {
        let mut token = stream.next(&mut builder.context);

        if self.in_process > 0 {
            self.in_process -= 1;
            if token.kind.is_name() {
                token.kind = TokenKind::Name;
            }
        } else if token.kind == TokenKind::EscapedName {
            token.kind = TokenKind::Name;
        } else {
            token.kind = kind_in_context(token, self.previous, stream, &mut builder.context);
            token = self.examine(token, stream, builder);
        }

        self.previous = token.kind;
        token
    }

    /// The token itself, or the one that stands for the construct that it starts.
    fn examine(&mut self, token: Token, stream: &mut TokenStream, builder: &mut Builder) -> Token {
        let is_in_header = builder.module.is_none();
        let context = &mut builder.context;

        match token.kind {
            TokenKind::Apostrophe => lone_apostrophe(token, context),
            // Here no repair should make a port of it, as if it were a net named `logic`.
            TokenKind::Logic if is_in_header && self.previous == TokenKind::Name => {
                token.with_kind(TokenKind::Net(NetKind::Logic))
            }
            TokenKind::Reserved(construct) if matches!(self.previous, TokenKind::Direction(_)) => {
                port_type(token, construct, stream, context)
            }
            // Anywhere else a keyword is being used as a name, which the grammar refuses.
            _ if !self.previous.may_precede_item() => token,

            TokenKind::Always | TokenKind::AlwaysFf | TokenKind::AlwaysLatch => {
                self.process(token, stream, context)
            }
            TokenKind::Initial => initial(token, stream, builder),
            TokenKind::Table | TokenKind::Specify | TokenKind::Subroutine => {
                region(token, stream, builder)
            }
            TokenKind::OtherBlock => {
                stream.put_back(&[token]);
                let length = statement_length(stream, context);
                skip(token, Construct::Behaviour, length, stream, context)
            }
            _ => match self.construct_started_by(token, stream, context) {
                Some(construct) => {
                    let length = statement_length(stream, context);
                    skip(token, construct, length, stream, context)
                }
                None => token,
            },
        }
    }

    /// What the token starts, if it is the first of one statement outside the language.
    fn construct_started_by(
        &self,
        token: Token,
        stream: &mut TokenStream,
        context: &mut ParseContext,
    ) -> Option<Construct> {
        match token.kind {
            TokenKind::Reserved(construct) => Some(construct),
            TokenKind::AlwaysComb | TokenKind::Integer | TokenKind::RealType => {
                Some(Construct::Behaviour)
            }
            TokenKind::SystemName => {
                let may_be_operand = matches!(
                    self.previous,
                    TokenKind::Colon | TokenKind::Name | TokenKind::CloseParen
                );
                let is_task =
                    !may_be_operand && system_function(context.tree.text(token.name())).is_none();
                is_task.then_some(Construct::Behaviour)
            }
            TokenKind::Name if self.previous == TokenKind::Semicolon => {
                starts_system_verilog(token, stream, context).then_some(Construct::SystemVerilog)
            }
            _ => None,
        }
    }

    /// Leaves an `always` block to the grammar if it looks like a flip-flop or latch, so that a
    /// mistake in it is reported as one. Any other is skipped.
    fn process(
        &mut self,
        keyword: Token,
        stream: &mut TokenStream,
        context: &mut ParseContext,
    ) -> Token {
        let length = statement_length(stream, context);
        let kinds: Vec<_> = stream
            .ahead(length)
            .iter()
            .map(|token| token.kind)
            .collect();

        // The first token is the `@` of the block itself.
        let is_storage = !kinds.iter().skip(1).any(|&kind| is_behavioural(kind))
            && (keyword.kind != TokenKind::Always || has_trigger_of_storage(&kinds));
        if !is_storage {
            return skip(keyword, Construct::Behaviour, length, stream, context);
        }

        self.in_process = length;
        keyword
    }
}

/// Passes over `length` tokens, and gives the one that stands for them and for `first`.
fn skip(
    first: Token,
    construct: Construct,
    length: usize,
    stream: &mut TokenStream,
    context: &mut ParseContext,
) -> Token {
    stream.skip(length);

    let symbol = context.tree.names.intern(context.sources.text(first.span));
    Token {
        kind: TokenKind::Skipped(construct),
        symbol,
        ..first
    }
}

/// Whether no flip-flop or latch of the language has such a token.
fn is_behavioural(kind: TokenKind) -> bool {
    matches!(
        kind,
        TokenKind::Case | TokenKind::For | TokenKind::OtherBlock | TokenKind::Reserved(_)
    ) || matches!(
        kind,
        TokenKind::Integer | TokenKind::Net(NetKind::Reg) | TokenKind::At | TokenKind::String
    ) || matches!(
        kind,
        TokenKind::Increment(_) | TokenKind::CompoundAssign(_) | TokenKind::CaseEquality(_)
    )
}

/// Whether what follows `always` has an edge, or is `@*` and a latch.
fn has_trigger_of_storage(kinds: &[TokenKind]) -> bool {
    match kinds {
        [_, TokenKind::Posedge | TokenKind::Negedge, ..]
        | [_, _, TokenKind::Posedge | TokenKind::Negedge, ..]
        // Two names in a row are a misspelled edge and its signal.
        | [_, _, TokenKind::Name, TokenKind::Name, ..] => true,
        [TokenKind::At, TokenKind::AnyChange | TokenKind::Product(_), body @ ..] => is_latch(body),
        _ => false,
    }
}

/// A chain of `if` and `else if` with no last `else`, as Yosys writes a latch.
fn is_latch(body: &[TokenKind]) -> bool {
    let pairs_else_with_if =
        |pair: &[TokenKind]| (pair[0] == TokenKind::Else) == (pair[1] == TokenKind::If);

    body.first() == Some(&TokenKind::If)
        && !body.contains(&TokenKind::Begin)
        && body.windows(2).all(pairs_else_with_if)
}

fn initial(keyword: Token, stream: &mut TokenStream, builder: &mut Builder) -> Token {
    let context = &mut builder.context;
    let length = statement_length(stream, context);

    if let Some(module) = &mut builder.module {
        let names = stream
            .ahead(length)
            .iter()
            .filter(|token| token.kind.is_name());
        module
            .named_in_initial
            .extend(names.map(|token| token.symbol));
    }

    // With any of these it may act after the start.
    let acts_later = |token: &Token| {
        matches!(
            token.kind,
            TokenKind::Assign | TokenKind::Reserved(_) | TokenKind::Hash | TokenKind::At
        )
    };
    let construct = if stream.ahead(length).iter().any(acts_later) {
        Construct::Behaviour
    } else {
        Construct::Initial
    };

    skip(keyword, construct, length, stream, context)
}

/// A function, task, `specify` or `table`, up to its closing word.
fn region(keyword: Token, stream: &mut TokenStream, builder: &mut Builder) -> Token {
    let length = region_length(stream, &mut builder.context);
    let after = stream.peek(length, &mut builder.context);

    if !after.closes_region() {
        // Outside a primitive, a `table` that nothing closes is being used as a name.
        if keyword.kind == TokenKind::Table && after != TokenKind::EndPrimitive {
            return keyword;
        }
        return unclosed_region(keyword, length, stream, &mut builder.context);
    }

    if keyword.kind == TokenKind::Table {
        let symbol = builder.table_rows(stream.ahead(length));
        stream.skip(length + 1);
        return Token {
            kind: TokenKind::SkippedTable,
            symbol,
            ..keyword
        };
    }

    let construct = if keyword.kind == TokenKind::Specify {
        builder.add_delayed_nets(stream.ahead(length));
        Construct::Timing
    } else {
        Construct::Subroutine
    };
    skip(keyword, construct, length + 1, stream, &mut builder.context)
}

fn unclosed_region(
    keyword: Token,
    length: usize,
    stream: &mut TokenStream,
    context: &mut ParseContext,
) -> Token {
    if !stream.is_cut_short() {
        let word = context.sources.text(keyword.span);
        let diagnostic = Diagnostic::new(
            Code::MissingEnd,
            format!("this `{word}` has no `end{word}`"),
        )
        .label(keyword.span, "it starts here")
        .help(format!("add `end{word}` where it ends"));
        context.diagnostics.push(diagnostic);
    }

    // Without a symbol, it gets no second error for being unsupported.
    stream.skip(length);
    Token {
        kind: TokenKind::Skipped(Construct::Behaviour),
        symbol: Symbol::NONE,
        ..keyword
    }
}

/// An instance of a module that has such a word for its name is left alone.
fn starts_system_verilog(
    word: Token,
    stream: &mut TokenStream,
    context: &mut ParseContext,
) -> bool {
    if !SYSTEM_VERILOG_ITEMS.contains(&context.tree.text(word.name())) {
        return false;
    }

    match stream.peek(0, context) {
        TokenKind::OpenBrace => true,
        TokenKind::Name => declaration_follows(stream, context),
        _ => false,
    }
}

/// Refuses the `trireg` of `output trireg y`, and lets the port stand as a wire.
fn port_type(
    word: Token,
    construct: Construct,
    stream: &mut TokenStream,
    context: &mut ParseContext,
) -> Token {
    if !declaration_follows(stream, context) {
        return word;
    }

    let sources = &*context.sources;
    let synthesis = SynthesisAdvice::for_file_at(word.span, sources).command(None);

    let refusal = construct.refuse(sources.text(word.span), word.name(), "", &synthesis);
    context.diagnostics.push(refusal);
    word.with_kind(TokenKind::Net(NetKind::Wire))
}

fn lone_apostrophe(token: Token, context: &mut ParseContext) -> Token {
    let diagnostic = Diagnostic::new(Code::BadLiteral, "this `'` starts no number")
        .label(token.span, "a base and digits must follow")
        .help(
            "a number reads like `1'b0`; NOT is `~a`; for a cast, use a select or a concatenation",
        );
    context.diagnostics.push(diagnostic);

    token.with_kind(TokenKind::Lost)
}
