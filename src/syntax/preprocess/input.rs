//! The stack of files and macro expansions from which tokens come, as they are written.

use super::directives::{Outcome, bad_directive};
use crate::diagnostic::SizeLimit;
use crate::source::Span;
use crate::support::names::Symbol;
use crate::syntax::ParseContext;
use crate::syntax::lex::{Lexer, Token};

/// A file or a macro's expansion that is being read.
pub(super) enum Frame {
    File(Lexer),
    Macro {
        name: Symbol,
        tokens: std::vec::IntoIter<Token>,
    },
}

pub(super) struct Input {
    /// The innermost comes last.
    frames: Vec<Frame>,
    /// Whether an error has kept some of the text from being read.
    pub is_cut_short: bool,
}

impl Input {
    pub fn new(lexer: Lexer) -> Self {
        Self {
            frames: vec![Frame::File(lexer)],
            is_cut_short: false,
        }
    }

    pub fn next(&mut self, context: &mut ParseContext) -> Option<Token> {
        loop {
            let token = match self.frames.last_mut()? {
                Frame::File(lexer) => lexer.next(&mut context.tree.names),
                Frame::Macro { tokens, .. } => tokens.next(),
            };
            if token.is_some() {
                return token;
            }
            self.frames.pop();
        }
    }

    /// Takes the tokens of a file that are at hand, up to the first directive or fault.
    pub fn take_ordinary(&mut self) -> &[Token] {
        match self.frames.last_mut() {
            Some(Frame::File(lexer)) => lexer.take_ordinary(),
            _ => &[],
        }
    }

    /// The next token of a directive's line. All of a macro's text counts as one line.
    pub fn next_on_line(&mut self, previous: Token, context: &mut ParseContext) -> Option<Token> {
        match self.frames.last_mut()? {
            Frame::File(lexer) => lexer.next_on_line(previous.span, &mut context.tree.names),
            Frame::Macro { tokens, .. } => tokens.next(),
        }
    }

    pub fn rest_of_line(&mut self, mut previous: Token, context: &mut ParseContext) -> Vec<Token> {
        let mut tokens = Vec::new();
        while let Some(token) = self.next_on_line(previous, context) {
            tokens.push(token);
            previous = token;
        }
        tokens
    }

    /// The name that follows `` `define ``, `` `ifdef `` and their like.
    pub fn macro_name(&mut self, directive: Token, context: &mut ParseContext) -> Outcome<Token> {
        match self.next_on_line(directive, context) {
            Some(name) if name.kind.is_name() => Ok(name),
            _ => {
                let help = "write it on the same line, without a backtick";
                Err(bad_directive(
                    directive.span,
                    "a macro's name must follow",
                    help,
                ))
            }
        }
    }

    /// Goes on with the frame that the text at `cause` asks for, unless that passes a limit.
    /// `expanded` counts the tokens that all frames have added, this one included.
    pub fn push(
        &mut self,
        frame: Frame,
        expanded: usize,
        cause: Span,
        context: &ParseContext,
    ) -> Outcome {
        let limits = &context.limits;

        if self.frames.len() > limits.get(SizeLimit::Depth) {
            self.stop();
            let note = match frame {
                Frame::Macro { name, .. } => {
                    format!("`{}` may be using itself", context.tree.names.text(name))
                }
                Frame::File(_) => "the file may be including itself".into(),
            };
            return Err(limits.exceeded(SizeLimit::Depth, cause).note(note).into());
        }
        if expanded > limits.get(SizeLimit::Expansion) {
            self.stop();
            return Err(limits.exceeded(SizeLimit::Expansion, cause).into());
        }

        self.frames.push(frame);
        Ok(())
    }

    /// Leaves the rest unread.
    pub fn stop(&mut self) {
        self.frames.clear();
        self.is_cut_short = true;
    }
}
