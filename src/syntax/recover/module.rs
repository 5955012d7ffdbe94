//! The frame of a module that has an error: its start and end, its generate regions, and text that
//! is outside any module.

use super::candidates::keywords_like;
use super::edit::Edit;
use super::errors::ErrorCount;
use super::explain::misspelled;
use super::item::{FileHistory, ItemReader};
use super::window::Window;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::build::Builder;
use crate::syntax::lex::{Token, TokenKind};
use crate::syntax::stream::TokenStream;
use crate::syntax::{Construct, SynthesisAdvice};

/// Words that start what SystemVerilog allows beside modules.
const SYSTEM_VERILOG_UNITS: [&str; 6] = [
    "package",
    "interface",
    "class",
    "program",
    "typedef",
    "import",
];

/// Reads on from an error, or from text outside any module, until the grammar can take over again
/// at the start of a module, or to the end of the file. `previous` is the last token that was read.
pub(in crate::syntax) fn read_to_next_module<'a>(
    stream: &mut TokenStream<'a>,
    builder: &mut Builder<'a>,
    previous: Token,
    history: &mut FileHistory,
) {
    let mut recovery = Recovery {
        window: Window::new(stream, builder, previous),
        errors: ErrorCount::default(),
        history,
    };
    recovery.run();
}

struct Recovery<'w, 'a> {
    window: Window<'w, 'a>,
    errors: ErrorCount,
    history: &'w mut FileHistory,
}

impl Recovery<'_, '_> {
    fn run(&mut self) {
        // A header that comes first is one that the grammar has just refused.
        let mut is_first = true;

        loop {
            let token = self.window.token(0);
            match token.kind {
                TokenKind::EndOfInput => return self.close_unfinished_module(),
                kind if kind.opens_module() => {
                    let was_refused = is_first && self.window.builder.module.is_none();
                    self.close_unfinished_module();
                    self.window.builder.give_diagnostics_to_file();

                    // Any further tokens in the window have been changed, and cannot be put back.
                    if !was_refused && self.window.tokens.len() == 1 {
                        return self.window.stream.put_back(&[token]);
                    }
                    self.read_item();
                }
                TokenKind::Semicolon => self.window.consume(1),
                _ if self.window.builder.module.is_none() => self.outside_module(token),
                kind if kind.closes_module() => self.closing_keyword(),
                TokenKind::Generate => self.open_generate(token.span),
                TokenKind::EndGenerate => self.close_generate(token.span),
                _ => self.read_item(),
            }

            is_first = false;
            if self.window.builder.module.is_none() {
                self.window.builder.give_diagnostics_to_file();
            }
        }
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.errors.report(diagnostic, self.window.builder);
    }

    fn read_item(&mut self) {
        if !self.window.read_plain_item() {
            ItemReader {
                window: &mut self.window,
                errors: &mut self.errors,
                history: self.history,
            }
            .read();
        }
    }

    fn open_generate(&mut self, keyword: Span) {
        self.check_generate_closed();
        self.window.builder.set_generate_region(Some(keyword));
        self.window.consume(1);
    }

    fn close_generate(&mut self, keyword: Span) {
        // An earlier error may have swallowed the `generate`.
        if self.window.builder.open_generate.is_none() && self.errors.is_zero() {
            let diagnostic =
                Diagnostic::new(Code::UnbalancedBracket, "this `endgenerate` closes nothing")
                    .label(keyword, "no `generate` is open here")
                    .help("remove it, or add the `generate`");
            self.report(diagnostic);
        }

        self.window.builder.set_generate_region(None);
        self.window.consume(1);
    }

    fn check_generate_closed(&mut self) {
        if let Some(keyword) = self.window.builder.open_generate.take()
            && !self.window.stream.is_cut_short()
        {
            let diagnostic =
                Diagnostic::new(Code::MissingEnd, "this `generate` has no `endgenerate`")
                    .label(keyword, "it starts here")
                    .help("add `endgenerate` where it ends");
            self.report(diagnostic);
        }
    }

    fn closing_keyword(&mut self) {
        self.window.consume(1);
        self.close_module();

        if self.window.has_label_at(0) {
            self.window.consume(2);
        }
    }

    /// Closes the open module, if there is one, where its `endmodule` should have come.
    fn close_unfinished_module(&mut self) {
        let builder = &mut *self.window.builder;
        let Some(module) = &mut builder.module else {
            return;
        };

        if self.window.stream.is_cut_short() {
            module.is_damaged = true;
        } else if !module.is_damaged {
            let word = if module.is_primitive {
                "endprimitive"
            } else {
                "endmodule"
            };
            let name = builder.context.tree.text(module.name);
            let gap = self.window.previous.after();

            let diagnostic = Diagnostic::new(Code::MissingEnd, format!("`{name}` has no `{word}`"))
                .label(gap, format!("add `{word}` after this"))
                .label(module.name.span, "it starts here")
                .help(format!("end it with `{word}`"))
                // A file that was cut off looks the same, so this is never applied unasked.
                .replace(gap, format!("\n{word}"), false);
            self.report(diagnostic);
        }
        self.close_module();
    }

    fn close_module(&mut self) {
        self.check_generate_closed();

        let is_cut_short = self.window.stream.is_cut_short();
        let builder = &mut *self.window.builder;

        builder.close_module(self.window.previous, is_cut_short);
        self.errors = ErrorCount::default();
    }

    /// Mends a misspelled `module`. Anything else gets one error, and is passed over up to the
    /// next module.
    fn outside_module(&mut self, token: Token) {
        // SystemVerilog lets types, constants and functions stand here, for later modules to use.
        if token.kind == TokenKind::Typedef
            || token.kind.declares_parameter()
            || token.kind.starts_subroutine()
        {
            let end = self.window.end_of_item(0);
            if self.window.parse(0, end).is_ok() {
                self.window.builder.commit_to_unit();
                return self.window.consume(end);
            }
        }

        let word = self.window.excerpt().text(0).to_owned();

        let opens_module = |keyword: &&str| matches!(*keyword, "module" | "primitive");
        if token.kind == TokenKind::Name
            && let Some(keyword) = keywords_like(&word).into_iter().find(opens_module)
        {
            self.report(misspelled(&word, keyword, token.span, true));
            self.window.apply(Edit::Respell(keyword), 0);
            return;
        }

        // What follows an early `endmodule` was meant for that module.
        if let Some(last) = self.window.builder.tree().modules.last_mut() {
            last.is_damaged = true;
        }
        if token.kind != TokenKind::Lost {
            self.report_outside_module(token, &word);
        }

        while !self.window.kind(0).opens_module() && self.window.kind(0) != TokenKind::EndOfInput {
            self.window.consume(1);
        }
        self.window.builder.context.diagnostics.truncate(1);
    }

    fn report_outside_module(&mut self, token: Token, word: &str) {
        let outside = Diagnostic::new(Code::SyntaxError, format!("`{word}` is outside any module"))
            .label(token.span, "only a module or a directive can stand here");

        let diagnostic = if token.kind == TokenKind::Hash && self.window.kind(1) == TokenKind::Name
        {
            // What C's `#define` or `#include` would have done to the rest is unknown.
            self.window.stream.stop();
            outside
                .help("a directive starts with a backtick, as in `` `define``")
                .replace(token.span, "`", false)
        } else if SYSTEM_VERILOG_UNITS.contains(&word) {
            let synthesis = SynthesisAdvice::for_file_at(token.span, self.window.excerpt().sources);
            Construct::SystemVerilog.refuse(word, token.name(), "", &synthesis.command(None))
        } else {
            outside.help("a design goes between `module name(ports);` and `endmodule`")
        };
        self.report(diagnostic);
    }
}
