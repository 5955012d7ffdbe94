//! Hands the grammar the tokens of one module, and keeps those of the item being read, which
//! recovery reads again after an error.

use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::Construct;
use crate::syntax::build::Builder;
use crate::syntax::grammar::SharedBuilder;
use crate::syntax::keywords::kind_in_context;
use crate::syntax::lex::{Token, TokenKind};
use crate::syntax::shortcut::{add_plain_item, plain_item_length};
use crate::syntax::stream::TokenStream;

/// An LR parser asks for a token only once it has accepted the one before, and it commits an item
/// when it has seen one token past it. The feed relies on both.
pub(super) struct Feed<'f, 'b, 'a> {
    stream: &'f mut TokenStream<'a>,
    builder: &'f SharedBuilder<'b, 'a>,
    phase: Phase,
    /// The kind that the last token was handed over with.
    previous: TokenKind,
    /// Whether a process has started since the last commit.
    is_in_process: bool,
    /// The tokens since the last commit, as the stream gave them.
    uncommitted: Vec<Token>,
    last_committed: Token,
}

enum Phase {
    Items,
    /// In a `table` or `specify`, whose inside the grammar takes verbatim.
    Region,
    /// In a `specparam`, which the grammar takes verbatim up to its `;`.
    Specparam,
    /// The grammar has been told that plain items follow. The first has this many tokens.
    Shortcut {
        first_length: usize,
    },
    /// Past the closing keyword.
    End(ModuleEnd),
}

/// To find the label in `endmodule : name`, the feed must look past the module. What it meets there
/// is not the module's.
struct ModuleEnd {
    /// How many tokens of a label are still to be handed over.
    label_left: usize,
    /// Whether the file was cut short before the module's end.
    was_cut_short: bool,
    later_diagnostics: Vec<Diagnostic>,
}

impl<'f, 'b, 'a> Feed<'f, 'b, 'a> {
    pub fn new(
        stream: &'f mut TokenStream<'a>,
        builder: &'f SharedBuilder<'b, 'a>,
        previous: Token,
    ) -> Self {
        // Any commit so far was of an earlier module.
        builder.borrow_mut().take_new_commit();

        Self {
            stream,
            builder,
            phase: Phase::Items,
            previous: previous.kind,
            is_in_process: false,
            uncommitted: Vec::new(),
            last_committed: previous,
        }
    }

    /// Adds the module to the tree, after the grammar has accepted all of it.
    pub fn close_module(self, end: Span) {
        if let Phase::End(module_end) = self.phase {
            let mut builder = self.builder.borrow_mut();
            builder.close_module(end, module_end.was_cut_short);
            builder.context.diagnostics = module_end.later_diagnostics;
        }
    }

    /// Returns the tokens of the unfinished item to the stream. Gives the token before them.
    pub fn put_back(mut self) -> Token {
        if self.builder.borrow_mut().take_new_commit() {
            self.forget_committed();
        }

        if !self.stream.has_given_up {
            self.stream.put_back(&self.uncommitted);
        }
        self.last_committed
    }

    /// After a commit, only the token that the grammar looked ahead to can be needed again.
    fn forget_committed(&mut self) {
        let lookahead = usize::from(!matches!(self.phase, Phase::Shortcut { .. }));
        let committed = self.uncommitted.len() - lookahead;
        self.is_in_process = self.previous.starts_process();

        if let Some(last) = self.uncommitted.drain(..committed).next_back() {
            self.last_committed = last;
        }
    }

    fn take_token(&mut self, builder: &mut Builder) -> Token {
        let token = self.stream.next(&mut builder.context);
        self.uncommitted.push(token);

        if !builder
            .context
            .limits
            .allows_statement_of(self.uncommitted.len())
        {
            self.stream.give_up(token.span, &mut builder.context);
        }
        token
    }

    fn item_token(&mut self, builder: &mut Builder) -> Token {
        let token = self.take_token(builder);
        let kind = kind_in_context(token, self.previous, self.stream, &mut builder.context);

        match kind {
            TokenKind::Table | TokenKind::Specify => self.phase = Phase::Region,
            TokenKind::Reserved(Construct::Timing) => self.phase = Phase::Specparam,
            _ => self.is_in_process |= kind.starts_process(),
        }
        token.with_kind(kind)
    }

    fn verbatim_token(
        &mut self,
        builder: &mut Builder,
        is_end: impl Fn(TokenKind) -> bool,
    ) -> Token {
        let token = self.take_token(builder);

        if token.kind.is_boundary() || is_end(token.kind) {
            self.phase = Phase::Items;
            return token;
        }
        token.with_kind(TokenKind::Verbatim)
    }

    /// Whether the last token ended an item of the module itself, and not one in a block.
    fn is_between_items(&self) -> bool {
        let may_nest = |first: &Token| match first.kind {
            TokenKind::For | TokenKind::If => true,
            // The stream's tokens have `always_ff` and its like as names.
            TokenKind::Name => self.is_in_process,
            kind => kind.opens_block() || kind.starts_process() || kind.starts_subroutine(),
        };

        matches!(self.previous, TokenKind::Semicolon)
            && self
                .uncommitted
                .first()
                .is_some_and(|first| !may_nest(first))
    }

    fn plain_item_ahead(&mut self, builder: &mut Builder) -> Option<usize> {
        plain_item_length(|distance| self.stream.peek(distance, &mut builder.context))
    }

    /// Builds plain items for as long as they come. The grammar has finished all before them.
    fn read_plain_items(&mut self, first_length: usize, builder: &mut Builder) {
        let mut next_length = Some(first_length);
        while let Some(length) = next_length {
            let tokens = self.stream.ahead(length);
            add_plain_item(tokens, builder);
            self.last_committed = tokens[length - 1];

            self.stream.skip(length);
            next_length = self.plain_item_ahead(builder);
        }

        builder.commit();
        builder.take_new_commit();
        self.previous = TokenKind::Semicolon;
        self.phase = Phase::Items;
    }

    fn look_for_label(&mut self, builder: &mut Builder) -> ModuleEnd {
        let context = &mut builder.context;
        let was_cut_short = self.stream.is_cut_short();

        let own_diagnostics = std::mem::take(&mut context.diagnostics);
        let has_label = self.stream.peek(0, context) == TokenKind::Colon
            && self.stream.peek(1, context).is_name();
        let later_diagnostics = std::mem::replace(&mut context.diagnostics, own_diagnostics);

        ModuleEnd {
            label_left: if has_label { 2 } else { 0 },
            was_cut_short,
            later_diagnostics,
        }
    }
}

impl Iterator for Feed<'_, '_, '_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        let builder = &mut **self.builder.borrow_mut();
        if builder.take_new_commit() {
            self.forget_committed();
        }
        if self.previous.closes_module() {
            self.phase = Phase::End(self.look_for_label(builder));
        }

        let token = match self.phase {
            Phase::Items => {
                if self.is_between_items()
                    && let Some(first_length) = self.plain_item_ahead(builder)
                {
                    self.phase = Phase::Shortcut { first_length };
                    Token::new(TokenKind::PlainItems, Span::NONE)
                } else {
                    self.item_token(builder)
                }
            }
            Phase::Shortcut { first_length } => {
                self.read_plain_items(first_length, builder);
                self.item_token(builder)
            }
            Phase::Region => self.verbatim_token(builder, TokenKind::closes_region),
            Phase::Specparam => self.verbatim_token(builder, |kind| {
                kind == TokenKind::Semicolon || kind.starts_item()
            }),
            Phase::End(ref mut end) => {
                end.label_left = end.label_left.checked_sub(1)?;
                let token = self.take_token(builder);
                if token.kind.is_name() {
                    token.with_kind(TokenKind::Name)
                } else {
                    token
                }
            }
        };

        self.previous = token.kind;
        Some(token)
    }
}
