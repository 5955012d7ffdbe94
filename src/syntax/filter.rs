//! Folds each construct outside the grammar into one token, so that a test bench is passed over
//! without being parsed, and settles the words that are keywords only in some places.

use std::collections::VecDeque;

use super::lex::{Token, TokenKind};
use super::stream::TokenStream;
use super::{Construct, NetKind, ParseContext};
use crate::diagnostic::{Code, Diagnostic};
use crate::support::names::Symbol;

pub(super) struct Filter<'a> {
    pub source: TokenStream<'a>,
    ahead: VecDeque<Token>,
    previous: TokenKind,
    /// Tokens of an accepted `always` block that are still to pass.
    accepted: usize,
}

impl<'a> Filter<'a> {
    pub fn new(source: TokenStream<'a>) -> Self {
        Self {
            source,
            ahead: VecDeque::new(),
            previous: TokenKind::Semicolon,
            accepted: 0,
        }
    }

    fn peek(&mut self, distance: usize, context: &mut ParseContext) -> TokenKind {
        while self.ahead.len() <= distance {
            self.ahead.push_back(self.source.next(context));
        }
        self.ahead[distance].kind
    }

    #[inline]
    pub fn next(&mut self, context: &mut ParseContext) -> Token {
        let mut token = self
            .ahead
            .pop_front()
            .unwrap_or_else(|| self.source.next(context));
        if self.accepted > 0 {
            self.accepted -= 1;
        } else if self.may_start_construct(token.kind) {
            token = self.construct(token, context);
        }
        if matches!(token.kind, TokenKind::EscapedName) {
            token.kind = TokenKind::Name;
        }
        self.previous = token.kind;
        token
    }

    /// Elsewhere a keyword is being used as a name, which the parser reports.
    #[inline]
    fn may_start_construct(&self, kind: TokenKind) -> bool {
        use TokenKind::*;
        let at_start = || {
            matches!(
                self.previous,
                Semicolon | CloseParen | Name | Begin | End | Else | Colon | Default | EndCase
            ) || matches!(
                self.previous,
                Generate | EndGenerate | EndModule | Skipped(_) | SkippedTable | Lost
            )
        };
        match kind {
            Name => {
                matches!(
                    self.previous,
                    Direction(_) | Net(_) | Parameter | Localparam
                ) || at_start()
            }
            Reserved(_) => matches!(self.previous, Direction(_)) || at_start(),
            Based => true,
            Always | Initial | Table | Specify | Subroutine | Integer | RealType | SystemName
            | OtherBlock => at_start(),
            _ => false,
        }
    }

    fn construct(&mut self, token: Token, context: &mut ParseContext) -> Token {
        let is_type = matches!(
            self.previous,
            TokenKind::Direction(_)
                | TokenKind::Net(_)
                | TokenKind::Parameter
                | TokenKind::Localparam
        );
        let (construct, length) = match token.kind {
            TokenKind::Name => {
                let word = context.tree.names.text(token.symbol);
                let (is_logic, is_int) = (matches!(word, "logic" | "bit"), word == "int");
                if is_logic && self.declares(context) {
                    // After `wire` or `parameter` it adds nothing.
                    let is_idle = matches!(
                        self.previous,
                        TokenKind::Net(_) | TokenKind::Parameter | TokenKind::Localparam
                    );
                    return if is_idle {
                        self.next(context)
                    } else {
                        Token {
                            kind: TokenKind::Net(NetKind::Logic),
                            ..token
                        }
                    };
                }
                if is_int
                    && matches!(self.previous, TokenKind::Parameter | TokenKind::Localparam)
                    && self.declares(context)
                {
                    return Token {
                        kind: TokenKind::Integer,
                        ..token
                    };
                }
                match if is_type {
                    Err(TokenKind::Name)
                } else {
                    self.system_verilog(token, context)
                } {
                    Ok(found) => found,
                    Err(kind) => return Token { kind, ..token },
                }
            }
            TokenKind::Based if context.tree.names.text(token.symbol) == "'" => {
                let diagnostic = Diagnostic::new(Code::BadLiteral, "this `'` starts no number")
                    .label(token.span, "a base and digits must follow");
                context.diagnostics.push(
                    diagnostic
                        .help("a number reads like `1'b0`; NOT is `~a`; for a cast, use a select or a concatenation"),
                );
                return Token {
                    kind: TokenKind::Lost,
                    ..token
                };
            }
            TokenKind::Based => return token,
            TokenKind::Always => match self.process(context) {
                Ok(length) => (Construct::Behaviour, length),
                Err(kind) => return Token { kind, ..token },
            },
            TokenKind::Initial => {
                let length = self.action_length(context);
                let overrides = |token: &Token| {
                    matches!(
                        token.kind,
                        TokenKind::Assign
                            | TokenKind::Reserved(_)
                            | TokenKind::Hash
                            | TokenKind::At
                    )
                };
                (
                    if self.ahead.range(..length).any(overrides) {
                        Construct::Behaviour
                    } else {
                        Construct::Initial
                    },
                    length,
                )
            }
            TokenKind::Table | TokenKind::Specify | TokenKind::Subroutine => {
                return self.region(token, context);
            }
            TokenKind::Reserved(_) if is_type && !self.declares(context) => return token,
            TokenKind::Reserved(construct) if is_type => {
                let word = context.sources.text(token.span);
                context
                    .diagnostics
                    .push(construct.refuse(word, token.name(), "", context.sources));
                return Token {
                    kind: TokenKind::Net(NetKind::Wire),
                    ..token
                };
            }
            // In the other places a `$` function is part of an expression.
            TokenKind::SystemName
                if matches!(
                    self.previous,
                    TokenKind::Colon | TokenKind::Name | TokenKind::CloseParen
                ) =>
            {
                return token;
            }
            TokenKind::SystemName
                if matches!(
                    context.tree.names.text(token.symbol),
                    "$clog2" | "$signed" | "$unsigned"
                ) =>
            {
                return token;
            }
            TokenKind::Reserved(construct) => (construct, self.action_length(context)),
            TokenKind::OtherBlock => {
                self.ahead.push_front(token);
                let length = self.action_length(context);
                self.ahead.pop_front();
                (Construct::Behaviour, length - 1)
            }
            _ => (Construct::Behaviour, self.action_length(context)),
        };
        self.fold(token, construct, length, context)
    }

    fn fold(
        &mut self,
        first: Token,
        construct: Construct,
        length: usize,
        context: &mut ParseContext,
    ) -> Token {
        self.ahead.drain(..length);
        let symbol = context.tree.names.intern(context.sources.text(first.span));
        Token {
            kind: TokenKind::Skipped(construct),
            symbol,
            ..first
        }
    }

    /// Whether a declaration's range or name follows, and not an instance's.
    fn declares(&mut self, context: &mut ParseContext) -> bool {
        match self.peek(0, context) {
            TokenKind::OpenBracket | TokenKind::Signed => true,
            TokenKind::Name | TokenKind::EscapedName => {
                self.peek(1, context) != TokenKind::OpenParen
            }
            _ => false,
        }
    }

    /// The construct that a SystemVerilog keyword starts and its length, or else the token's kind.
    fn system_verilog(
        &mut self,
        token: Token,
        context: &mut ParseContext,
    ) -> Result<(Construct, usize), TokenKind> {
        let word = context.tree.names.text(token.symbol);
        let (word, kind) = match word {
            "always_ff" => ("", TokenKind::Always),
            "always_latch" => ("", TokenKind::AlwaysLatch),
            "always_comb" => return Ok((Construct::Behaviour, self.action_length(context))),
            "typedef" | "import" | "enum" | "struct" | "int" | "string" | "byte" | "assert"
            | "assume" => (word, TokenKind::Name),
            _ => return Err(TokenKind::Name),
        };
        if word.is_empty() {
            let length = self.action_length(context);
            if !self.is_storage(length) {
                return Ok((Construct::Behaviour, length));
            }
            self.accepted = length;
            return Err(kind);
        }
        // These are plain names in Verilog, so an instance of a module of that name is left alone.
        let next = self.peek(0, context);
        let is_instance = matches!(next, TokenKind::Hash | TokenKind::OpenParen)
            || next == TokenKind::Name && !self.declares(context);
        if is_instance
            || self.previous != TokenKind::Semicolon
            || !matches!(next, TokenKind::Name | TokenKind::OpenBrace)
        {
            return Err(TokenKind::Name);
        }
        Ok((Construct::SystemVerilog, self.action_length(context)))
    }

    /// The length of an `always` block to skip or, if it is storage, its kind for the grammar.
    fn process(&mut self, context: &mut ParseContext) -> Result<usize, TokenKind> {
        let length = self.action_length(context);
        if !self.is_storage(length) {
            return Ok(length);
        }
        let kinds: Vec<_> = self.ahead.range(..length).map(|token| token.kind).collect();
        let (trigger, kind) = match kinds[..] {
            // Two names in a row are a misspelled edge, and the grammar reports that.
            [_, TokenKind::Posedge | TokenKind::Negedge, ..]
            | [_, _, TokenKind::Posedge | TokenKind::Negedge, ..]
            | [_, _, TokenKind::Name, TokenKind::Name, ..] => (0, TokenKind::Always),
            [
                TokenKind::At,
                TokenKind::AnyChange | TokenKind::Product(_),
                ref body @ ..,
            ] if is_latch(body) => (2, TokenKind::AlwaysLatch),
            _ => return Ok(length),
        };
        self.ahead.drain(..trigger);
        self.accepted = length - trigger;
        Err(kind)
    }

    fn is_storage(&self, length: usize) -> bool {
        let is_beyond = |token: &Token| {
            use TokenKind::*;
            matches!(
                token.kind,
                Case | For | OtherBlock | Reserved(_) | Integer | Net(NetKind::Reg) | At | String
            ) || matches!(
                token.kind,
                Increment(_) | CompoundAssign(_) | CaseEquality(_)
            )
        };
        !self.ahead.range(length.min(1)..length).any(is_beyond)
    }

    /// How many tokens the procedural statement ahead has, judged by its brackets alone.
    fn action_length(&mut self, context: &mut ParseContext) -> usize {
        let (mut blocks, mut brackets, mut open_ifs) = (0_usize, 0_usize, 0_usize);
        for length in 0.. {
            let kind = self.peek(length, context);
            match kind {
                _ if kind.is_boundary() => return length,
                TokenKind::End | TokenKind::EndCase | TokenKind::Join if blocks == 0 => {
                    return length;
                }
                TokenKind::Begin | TokenKind::Case | TokenKind::OtherBlock => blocks += 1,
                TokenKind::End | TokenKind::EndCase | TokenKind::Join => {
                    (blocks, brackets) = (blocks - 1, 0)
                }
                TokenKind::OpenParen | TokenKind::OpenBrace => brackets += 1,
                TokenKind::CloseParen | TokenKind::CloseBrace => {
                    brackets = brackets.saturating_sub(1)
                }
                TokenKind::If if blocks == 0 => open_ifs += 1,
                _ => {}
            }
            if blocks + brackets == 0
                && matches!(
                    kind,
                    TokenKind::Semicolon | TokenKind::End | TokenKind::EndCase | TokenKind::Join
                )
            {
                match self.peek(length + 1, context) {
                    TokenKind::Else if open_ifs > 0 => open_ifs -= 1,
                    TokenKind::Colon
                        if kind == TokenKind::End
                            && self.peek(length + 2, context) == TokenKind::Name =>
                    {
                        return length + 3;
                    }
                    _ => return length + 1,
                }
            }
        }
        0
    }

    /// A `function`, `task`, `specify` or `table`, up to its closing word.
    fn region(&mut self, token: Token, context: &mut ParseContext) -> Token {
        let word = context.sources.text(token.span).to_owned();
        let mut length = 0;
        while !self.peek(length, context).is_boundary()
            && !self.peek(length, context).closes_region()
        {
            length += 1;
        }
        let is_closed = self.peek(length, context).closes_region();
        let is_in_primitive = self.peek(length, context) == TokenKind::EndPrimitive;
        if !is_closed && word == "table" && !is_in_primitive {
            return token;
        }
        if !is_closed && !self.source.is_cut_short() {
            let diagnostic = Diagnostic::new(
                Code::MissingEnd,
                format!("this `{word}` has no `end{word}`"),
            );
            context.diagnostics.push(
                diagnostic
                    .label(token.span, "it starts here")
                    .help(format!("add `end{word}` where it ends")),
            );
        }
        let rows: String = self
            .ahead
            .range(..length)
            .map(|token| context.sources.text(token.span))
            .collect();
        let construct = if word == "specify" {
            Construct::Timing
        } else {
            Construct::Subroutine
        };
        let folded = self.fold(token, construct, length + usize::from(is_closed), context);
        match word.as_str() {
            _ if !is_closed => Token {
                kind: TokenKind::Skipped(Construct::Behaviour),
                symbol: Symbol::NONE,
                ..folded
            },
            "table" => Token {
                kind: TokenKind::SkippedTable,
                symbol: context.tree.names.intern(&rows),
                ..folded
            },
            _ => folded,
        }
    }
}

/// A chain of `if` and `else if` with no last `else`, as Yosys writes a latch.
fn is_latch(body: &[TokenKind]) -> bool {
    let goes_on_properly =
        |pair: &[TokenKind]| (pair[0] == TokenKind::Else) == (pair[1] == TokenKind::If);
    body.first() == Some(&TokenKind::If)
        && !body.contains(&TokenKind::Begin)
        && body.windows(2).all(goes_on_properly)
}
