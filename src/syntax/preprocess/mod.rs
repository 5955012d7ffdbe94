//! Directives: conditional text, macros, included files, and the settings that last across files.
//!
//! The preprocessor works on tokens, not on text, so that every token keeps a span.

mod conditional;
mod directives;
mod include;
mod input;
mod macros;

use self::conditional::Conditionals;
use self::directives::{Branch, DirectiveKind, Outcome, bad_directive};
use self::input::Input;
pub(crate) use self::macros::{Directives, MacroChange};
use super::lex::{Fault, Lexer, MendedText, Token, TokenKind, report_fault};
use super::{ParseContext, Promises};
use crate::diagnostic::Code;
use crate::source::{FileId, Span};

/// Gives the tokens of one file, with its directives carried out and its faults reported.
pub(super) struct Preprocessor<'a> {
    directives: &'a mut Directives,
    input: Input,
    conditionals: Conditionals,
    /// The gap after the file's last character that is not white space.
    end: Span,
}

impl<'a> Preprocessor<'a> {
    /// With `mended`, it reads that text in place of the file's own.
    pub fn new(
        file: FileId,
        mended: Option<&MendedText>,
        directives: &'a mut Directives,
        context: &mut ParseContext,
    ) -> Self {
        let file = &context.sources[file];
        let length = file.text.trim_end().len();
        let lexer = match mended {
            Some(mended) => Lexer::mended(file, mended, &mut context.tree.names),
            None => Lexer::new(file),
        };

        Self {
            directives,
            input: Input::new(lexer),
            conditionals: Conditionals::default(),
            end: file.span(length..length),
        }
    }

    /// Whether reading stopped early, so that whatever is missing at the end is no new mistake.
    pub fn is_cut_short(&self) -> bool {
        self.input.is_cut_short
    }

    /// Leaves the rest of the file unread.
    pub fn stop(&mut self) {
        self.input.stop();
    }

    /// Adds the next token to `tokens`, and as many more as need no work. So a directive is
    /// carried out, and a fault reported, only once the parser has asked for what follows it.
    pub fn read_into(&mut self, tokens: &mut Vec<Token>, context: &mut ParseContext) {
        tokens.push(self.next(context));

        if self.conditionals.is_active() {
            let may_declare = !self.directives.forbids_implicit_nets;
            let ordinary = self.input.take_ordinary().iter();
            tokens.extend(ordinary.map(|&token| Token {
                may_declare,
                ..token
            }));
        }
    }

    fn next(&mut self, context: &mut ParseContext) -> Token {
        let mut is_marked = false;
        let mut promises = Promises::None;

        while let Some(mut token) = self.input.next(context) {
            token.is_marked_black_box = is_marked;
            token.may_declare = !self.directives.forbids_implicit_nets;

            let kept = match token.kind {
                TokenKind::Directive => self.directive(token, context),
                // Even in text that is left out, this hides the `endif.
                TokenKind::Fault(fault @ (Fault::OpenComment | Fault::OpenRegion)) => {
                    self.input.is_cut_short = true;
                    report_fault(fault, token.span, context);
                    None
                }
                _ if !self.conditionals.is_active() => None,
                TokenKind::BlackBoxAttribute => {
                    is_marked = true;
                    None
                }
                TokenKind::Pragma(more) => {
                    promises = promises.and(more);
                    None
                }
                TokenKind::Fault(fault) => report_fault(fault, token.span, context),
                _ => Some(token),
            };
            if let Some(token) = kept {
                if promises != Promises::None {
                    context
                        .tree
                        .unit
                        .promises
                        .insert(token.span.start, promises);
                }
                return token;
            }
        }

        if let Some(unclosed) = self.conditionals.finish()
            && !self.input.is_cut_short
        {
            context.diagnostics.push(unclosed);
            self.input.is_cut_short = true;
        }
        Token::new(TokenKind::EndOfInput, self.end)
    }

    /// Carries out a directive or reports its error. Returns the token that stands for it, if any.
    #[cold]
    fn directive(&mut self, token: Token, context: &mut ParseContext) -> Option<Token> {
        let Err(diagnostic) = self.carry_out(token, context) else {
            return None;
        };

        let is_text_lost = diagnostic.code == Code::UnknownMacro;
        context.diagnostics.push(*diagnostic);
        is_text_lost.then(|| Token::new(TokenKind::Lost, token.span))
    }

    fn carry_out(&mut self, token: Token, context: &mut ParseContext) -> Outcome {
        let is_macro = self.directives.is_defined(token.symbol);

        match DirectiveKind::of(context.tree.text(token.name())) {
            Some(DirectiveKind::Conditional(branch)) => self.conditional(branch, token, context)?,
            _ if !self.conditionals.is_active() => {}
            Some(DirectiveKind::Define) => {
                self.directives.define(token, &mut self.input, context)?;
            }
            Some(DirectiveKind::Undef) => {
                let name = self.input.macro_name(token, context)?;
                self.directives.undefine(name);
            }
            Some(DirectiveKind::Include) => {
                include::include(token, self.directives, &mut self.input, context)?;
            }
            Some(DirectiveKind::DefaultNettype) => self.default_nettype(token, context)?,
            Some(DirectiveKind::ResetAll) => self.directives.forbids_implicit_nets = false,
            Some(DirectiveKind::Timescale) => self.skip_timescale(token, context),
            Some(DirectiveKind::UnconnectedDrive) => {
                self.input.next_on_line(token, context);
                let help = "connect them to `1'b0` or `1'b1`";
                return Err(bad_directive(
                    token.span,
                    "gatesat gives open inputs no value",
                    help,
                ));
            }
            Some(DirectiveKind::Ignored) => {}
            Some(DirectiveKind::IgnoredWithLine) if !is_macro => {
                self.input.rest_of_line(token, context);
            }
            Some(DirectiveKind::IgnoredWithLine) | None => {
                self.directives.expand(token, &mut self.input, context)?;
            }
        }
        Ok(())
    }

    fn conditional(&mut self, branch: Branch, token: Token, context: &mut ParseContext) -> Outcome {
        // It is opened even if its name is missing, so that its `endif is no second error.
        if matches!(branch, Branch::Ifdef | Branch::Ifndef) {
            self.conditionals.open(token.span);
        }

        let holds = match branch {
            Branch::Else | Branch::Endif => true,
            Branch::Ifdef | Branch::Elsif | Branch::Ifndef => {
                let name = self.input.macro_name(token, context)?;
                self.directives.test(name) != (branch == Branch::Ifndef)
            }
        };
        self.conditionals
            .enter(branch, holds, token.name(), context.tree)
    }

    fn default_nettype(&mut self, directive: Token, context: &mut ParseContext) -> Outcome {
        let net_type = self.input.next_on_line(directive, context);

        self.directives.forbids_implicit_nets =
            match net_type.map(|word| context.sources.text(word.span)) {
                Some("none") => true,
                Some("wire" | "tri" | "uwire") => false,
                _ => {
                    let message = "this default net type is not supported";
                    return Err(bad_directive(
                        directive.span,
                        message,
                        "use `wire` or `none`",
                    ));
                }
            };
        Ok(())
    }

    /// Stops after the two units of `1ns / 1ps`, since a module may follow on the same line.
    fn skip_timescale(&mut self, directive: Token, context: &mut ParseContext) {
        let mut previous = directive;
        let mut units = 0;

        while units < 2
            && let Some(token) = self.input.next_on_line(previous, context)
        {
            if context.tree.text(token.name()).ends_with('s') {
                units += 1;
            }
            previous = token;
        }
    }
}
