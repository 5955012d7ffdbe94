//! Passes over each construct that is outside the language, and leaves one token in its place.
//!
//! So a test bench is not parsed at all, and such a construct gets one error that names it, and
//! only if the design uses its module.

use super::extent::{region_length, statement_length};
use crate::diagnostic::{Code, Diagnostic};
use crate::support::names::Symbol;
use crate::syntax::build::{Builder, changes_no_value, system_function};
use crate::syntax::keywords::{declaration_follows, kind_in_context};
use crate::syntax::lex::{Token, TokenKind};
use crate::syntax::stream::TokenStream;
use crate::syntax::{Construct, NetKind, ParseContext, SynthesisAdvice};

/// Words that start an item in SystemVerilog, and are plain names in Verilog.
const SYSTEM_VERILOG_ITEMS: [&str; 6] = ["import", "struct", "union", "string", "assert", "assume"];

pub(super) struct Skipper {
    previous: TokenKind,
    /// How many tokens are still to come of a process or subroutine that is left to the grammar.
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

        let is_escaped = token.kind == TokenKind::EscapedName;
        token.kind = kind_in_context(token, self.previous, stream, &mut builder.context);

        if self.in_process > 0 {
            self.in_process -= 1;
            if token.kind == TokenKind::Apostrophe {
                token = apostrophe(token, stream, &mut builder.context);
            }
        } else if !is_escaped {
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
            TokenKind::Apostrophe => apostrophe(token, stream, context),
            // Here no repair should make a port of it, as if it were a net named `logic`.
            TokenKind::Logic if is_in_header && self.previous == TokenKind::Name => {
                token.with_kind(TokenKind::Net(NetKind::Logic))
            }
            TokenKind::Reserved(construct) if matches!(self.previous, TokenKind::Direction(_)) => {
                port_type(token, construct, stream, context)
            }
            // Anywhere else a keyword is being used as a name, which the grammar refuses.
            _ if !self.previous.may_precede_item() => token,

            TokenKind::Initial => self.initial(token, stream, builder),
            kind if kind.starts_process() => self.process(token, stream, builder),
            kind if kind.starts_subroutine() => self.subroutine(token, stream, builder),
            TokenKind::Table | TokenKind::Specify => region(token, stream, builder),
            TokenKind::Fork => {
                stream.put_back(&[token]);
                let length = statement_length(stream, context);
                skip(token, Construct::Behaviour, length, stream, context)
            }
            _ => match self.construct_started_by(token, stream, context) {
                Some(construct) => {
                    let length = statement_length(stream, context);
                    // A `typedef` is read, so the word to blame is the `struct` after it.
                    let word = if token.kind == TokenKind::Typedef {
                        stream.ahead(1)[0]
                    } else {
                        token
                    };
                    skip(word, construct, length, stream, context)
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
            TokenKind::RealType => Some(Construct::Behaviour),
            TokenKind::Typedef => {
                stream.peek(0, context);
                let next = context.sources.text(stream.ahead(1)[0].span);
                SYSTEM_VERILOG_ITEMS
                    .contains(&next)
                    .then_some(Construct::SystemVerilog)
            }
            TokenKind::SystemName => {
                let may_be_operand = matches!(
                    self.previous,
                    TokenKind::Colon | TokenKind::Name | TokenKind::CloseParen
                );
                let name = context.tree.text(token.name());
                let is_task =
                    changes_no_value(name) || !may_be_operand && system_function(name).is_none();
                is_task.then_some(Construct::Behaviour)
            }
            TokenKind::Name if self.previous == TokenKind::Semicolon => {
                starts_system_verilog(token, stream, context).then_some(Construct::SystemVerilog)
            }
            _ => None,
        }
    }

    /// Leaves an `always` block to the grammar unless it is a simulator's, so that a mistake in it is
    /// reported as one.
    fn process(
        &mut self,
        keyword: Token,
        stream: &mut TokenStream,
        builder: &mut Builder,
    ) -> Token {
        let length = statement_length(stream, &mut builder.context);
        let tokens = stream.ahead(length);

        if let Some(word) = unread_statement(tokens, &builder.context) {
            return skip(
                word,
                Construct::SystemVerilog,
                length,
                stream,
                &mut builder.context,
            );
        }

        // Without an event control it runs for ever, as a clock generator does.
        let mut first_tokens = tokens.iter().take(4);
        let has_events = first_tokens.any(|token| {
            matches!(
                token.kind,
                TokenKind::At | TokenKind::OpenParen | TokenKind::AnyChange | TokenKind::Product(_)
            )
        });
        let is_paced = keyword.kind != TokenKind::Always
            || has_events
                && tokens[0].kind != TokenKind::Hash
                && tokens[0].kind != TokenKind::Begin;

        if !is_paced || tokens.iter().skip(1).any(needs_simulator) {
            return skip(
                keyword,
                Construct::Behaviour,
                length,
                stream,
                &mut builder.context,
            );
        }

        let may_store = tokens.iter().any(|token| {
            matches!(
                token.kind,
                TokenKind::Posedge | TokenKind::Negedge | TokenKind::If
            )
        });
        let has_case_or_loop = tokens.iter().any(|token| {
            matches!(
                token.kind,
                TokenKind::Case | TokenKind::WildcardCase(_) | TokenKind::For
            )
        });
        if !may_store || has_case_or_loop {
            note_behaviour(builder);
        }

        self.in_process = length;
        keyword
    }

    /// One that acts after the start is a test bench's. One with assertions is passed over as well,
    /// which is harmless if it only gives flip-flops their first values.
    fn initial(
        &mut self,
        keyword: Token,
        stream: &mut TokenStream,
        builder: &mut Builder,
    ) -> Token {
        let length = statement_length(stream, &mut builder.context);
        let tokens = stream.ahead(length);

        if tokens
            .iter()
            .any(|token| token.kind == TokenKind::Hash || needs_simulator(token))
        {
            let construct = if only_reports(tokens, &builder.context) {
                Construct::Timing
            } else {
                Construct::Behaviour
            };
            return skip(keyword, construct, length, stream, &mut builder.context);
        }

        let sources = &builder.context.sources;
        let is_beyond_grammar =
            |token: &Token| matches!(sources.text(token.span), "assert" | "foreach" | "'");
        if let Some(module) = &mut builder.module
            && tokens.iter().any(is_beyond_grammar)
        {
            let names = tokens.iter().filter(|token| token.kind.is_name());
            module
                .named_in_initial
                .extend(names.map(|token| token.symbol));
            return skip(
                keyword,
                Construct::Initial,
                length,
                stream,
                &mut builder.context,
            );
        }

        if builder
            .module
            .as_ref()
            .is_some_and(|module| module.ports.is_empty())
        {
            note_behaviour(builder);
        }
        self.in_process = length;
        keyword
    }

    fn subroutine(
        &mut self,
        keyword: Token,
        stream: &mut TokenStream,
        builder: &mut Builder,
    ) -> Token {
        let length = region_length(stream, &mut builder.context);
        let is_closed = stream.peek(length, &mut builder.context) == TokenKind::EndSubroutine;

        let mut tokens = stream.ahead(length).iter();
        if !is_closed || tokens.any(|token| token.kind == TokenKind::Hash || needs_simulator(token))
        {
            stream.is_in_subroutine = false;
            return region(keyword, stream, builder);
        }

        note_behaviour(builder);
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

/// Whether the token waits, or does something else that no circuit does.
fn needs_simulator(token: &Token) -> bool {
    matches!(
        token.kind,
        TokenKind::At
            | TokenKind::Fork
            | TokenKind::Reserved(_)
            | TokenKind::RealType
            | TokenKind::Assign
    )
}

/// Whether the statement only waits and prints, as in `begin $dumpvars; #1; end`.
fn only_reports(tokens: &[Token], context: &ParseContext) -> bool {
    let mut is_in_call = false;

    for token in tokens {
        let text = context.sources.text(token.span);
        match token.kind {
            TokenKind::Semicolon => is_in_call = false,
            TokenKind::SystemName if changes_no_value(text) => is_in_call = true,
            TokenKind::SystemName if text != "$time" => return false,
            TokenKind::Begin | TokenKind::End | TokenKind::Hash | TokenKind::Decimal => {}
            _ if is_in_call => {}
            _ => return false,
        }
    }
    true
}

/// A keyword of SystemVerilog's that the grammar lacks. Each could be a name, but for what follows.
fn unread_statement(tokens: &[Token], context: &ParseContext) -> Option<Token> {
    let is_keyword = |pair: &&[Token]| {
        let next = pair[1].kind;
        match context.sources.text(pair[0].span) {
            "foreach" => next == TokenKind::OpenParen,
            "do" => matches!(next, TokenKind::Begin | TokenKind::Name),
            "inside" => matches!(
                next,
                TokenKind::OpenBrace | TokenKind::Name | TokenKind::Decimal
            ),
            _ => false,
        }
    };
    tokens.windows(2).find(is_keyword).map(|pair| pair[0])
}

fn note_behaviour(builder: &mut Builder) {
    if let Some(module) = &mut builder.module {
        module.has_unread_behaviour = true;
    }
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
        TokenKind::Name => {
            context.tree.text(stream.ahead(1)[0].name()) == "property"
                || declaration_follows(stream, context)
        }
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

/// Lets the apostrophe of a cast pass, and reports any other.
fn apostrophe(token: Token, stream: &mut TokenStream, context: &mut ParseContext) -> Token {
    let error = match stream.peek(0, context) {
        TokenKind::OpenParen => return token,
        TokenKind::OpenBrace => {
            Diagnostic::new(Code::Unsupported, "an assignment pattern is not supported")
                .label(token.span, "gatesat cannot read this")
                .help("assign the elements one by one, or for a packed array drop the `'`")
        }
        _ => Diagnostic::new(Code::BadLiteral, "this `'` starts no number")
            .label(token.span, "a base and digits must follow")
            .help("a number reads like `1'b0`, NOT like `~a`, and a cast like `8'(a)`"),
    };

    context.diagnostics.push(error);
    token.with_kind(TokenKind::Lost)
}
