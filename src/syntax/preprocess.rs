//! Directives: conditional text, included files, and the settings that last across files.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::ParseContext;
use super::lexer::{self, Lexer};
use super::macros::Macro;
use super::token::{Fault, Kind, Token};
use crate::diagnostic::{Code, Diagnostic, Error, SizeLimit};
use crate::source::{FileId, SourceFile, Span, read_bytes};
use crate::support::names::Symbol;

/// What one file leaves for the next.
#[derive(Clone, Default)]
pub(crate) struct Directives {
    pub include_folders: Vec<PathBuf>,
    pub(super) macros: FxHashMap<Symbol, Arc<Macro>>,
    forbids_implicit_nets: bool,
    /// Tokens that macros and included files have added.
    expanded: usize,
}

pub(super) enum Frame {
    File(Lexer),
    Macro(Symbol, std::vec::IntoIter<Token>),
}

/// An `` `ifdef `` whose `` `endif `` is still to come.
struct Conditional {
    span: Span,
    /// Some branch has been chosen, or none may be.
    is_settled: bool,
    is_active: bool,
    has_else: bool,
}

pub(super) struct Preprocessor<'a> {
    pub directives: &'a mut Directives,
    pub frames: Vec<Frame>,
    conditionals: Vec<Conditional>,
    end: Span,
    /// Reading stopped early, so that whatever is missing at the end is no new mistake.
    pub is_cut_short: bool,
}

const DIRECTIVES: &str =
    "define undef ifdef ifndef elsif else endif include default_nettype timescale resetall";
const IGNORED: &str = "celldefine endcelldefine nounconnected_drive end_keywords suppress_faults nosuppress_faults \
    enable_portfaults disable_portfaults delay_mode_path delay_mode_unit delay_mode_zero delay_mode_distributed";
const IGNORED_WITH_LINE: &str =
    "line pragma begin_keywords default_decay_time default_trireg_strength";

pub(super) fn directive_names<'a>() -> impl Iterator<Item = &'a str> {
    [DIRECTIVES, IGNORED, IGNORED_WITH_LINE]
        .into_iter()
        .flat_map(|list| list.split(' '))
}

pub(super) fn bad_directive(span: Span, message: impl Into<String>, help: &str) -> Diagnostic {
    Diagnostic::new(Code::BadDirective, message)
        .label(span, "in this directive")
        .help(help)
}

impl<'a> Preprocessor<'a> {
    pub fn new(file: FileId, directives: &'a mut Directives, context: &ParseContext) -> Self {
        let file = &context.sources[file];
        let end = file.text.trim_end().len();
        let frames = vec![Frame::File(Lexer::new(file))];
        Self {
            directives,
            frames,
            conditionals: Vec::new(),
            end: file.span(end..end),
            is_cut_short: false,
        }
    }

    /// The next token as it is written.
    #[inline]
    pub fn raw(&mut self, context: &mut ParseContext) -> Option<Token> {
        loop {
            let token = match self.frames.last_mut()? {
                Frame::File(lexer) => lexer.next(&mut context.tree.names),
                Frame::Macro(_, tokens) => tokens.next(),
            };
            if token.is_some() {
                return token;
            }
            self.frames.pop();
        }
    }

    /// The next token of a directive's line.
    pub fn on_line(&mut self, previous: Token, context: &mut ParseContext) -> Option<Token> {
        match self.frames.last_mut()? {
            Frame::File(lexer) => lexer.next_on_line(previous.span, &mut context.tree.names),
            Frame::Macro(_, tokens) => tokens.next(),
        }
    }

    pub fn rest_of_line(&mut self, mut previous: Token, context: &mut ParseContext) -> Vec<Token> {
        std::iter::from_fn(|| {
            self.on_line(previous, context)
                .inspect(|&token| previous = token)
        })
        .collect()
    }

    /// Tokens of a file that are in force and next in turn, for as long as none is a directive or a fault.
    #[inline]
    pub fn ready(&mut self) -> Option<&mut std::collections::VecDeque<Token>> {
        let is_plain = self.is_active() && !self.directives.forbids_implicit_nets;
        if let (Some(Frame::File(lexer)), true) = (self.frames.last_mut(), is_plain) {
            Some(lexer.ready())
        } else {
            None
        }
    }

    fn is_active(&self) -> bool {
        self.conditionals
            .last()
            .is_none_or(|conditional| conditional.is_active)
    }

    #[inline]
    pub fn next(&mut self, context: &mut ParseContext) -> Token {
        while let Some(mut token) = self.raw(context) {
            token.may_declare = !self.directives.forbids_implicit_nets;
            let kept = match token.kind {
                Kind::Directive => self.directive(token, context),
                Kind::Fault(Fault::OpenComment) => {
                    self.is_cut_short = true;
                    lexer::recover(Fault::OpenComment, token.span, context).and(None)
                }
                _ if !self.is_active() => None,
                Kind::Fault(fault) => lexer::recover(fault, token.span, context),
                _ => Some(token),
            };
            if let Some(token) = kept {
                return token;
            }
        }
        if let Some(open) = self
            .conditionals
            .drain(..)
            .next()
            .filter(|_| !self.is_cut_short)
        {
            context.diagnostics.push(bad_directive(
                open.span,
                "this condition has no `` `endif ``",
                "add `` `endif `` where it ends",
            ));
            self.is_cut_short = true;
        }
        Token::new(Kind::EndOfInput, self.end)
    }

    #[cold]
    fn directive(&mut self, token: Token, context: &mut ParseContext) -> Option<Token> {
        let name = context.tree.names.text(token.symbol).to_owned();
        let outcome = match name.as_str() {
            "ifdef" | "ifndef" | "elsif" | "else" | "endif" => {
                self.conditional(&name, token, context)
            }
            _ if !self.is_active() => Ok(()),
            "define" => self.define(token, context),
            "undef" => self
                .macro_name(token, context)
                .map(|name| drop(self.directives.macros.remove(&name.symbol))),
            "include" => self.include(token, context),
            "default_nettype" => self.default_nettype(token, context),
            "timescale" => {
                self.skip_timescale(token, context);
                Ok(())
            }
            "resetall" => {
                self.directives.forbids_implicit_nets = false;
                Ok(())
            }
            "unconnected_drive" => {
                self.on_line(token, context);
                Err(bad_directive(
                    token.span,
                    "gatesat gives open inputs no value",
                    "connect them to `1'b0` or `1'b1`",
                )
                .into())
            }
            _ if IGNORED.split(' ').any(|word| word == name) => Ok(()),
            _ if IGNORED_WITH_LINE.split(' ').any(|word| word == name)
                && !self.directives.macros.contains_key(&token.symbol) =>
            {
                self.rest_of_line(token, context);
                Ok(())
            }
            _ => self.expand(token, context),
        };
        let diagnostic = *outcome.err()?;
        let is_lost = matches!(diagnostic.code, Code::UnknownMacro);
        context.diagnostics.push(diagnostic);
        is_lost.then(|| Token::new(Kind::Lost, token.span))
    }

    /// Stops after `1ns / 1ps`, since a module may follow on the same line.
    fn skip_timescale(&mut self, mut previous: Token, context: &mut ParseContext) {
        let mut units = 0;
        while units < 2
            && let Some(token) = self.on_line(previous, context)
        {
            units += usize::from(context.tree.names.text(token.symbol).ends_with('s'));
            previous = token;
        }
    }

    pub fn macro_name(
        &mut self,
        directive: Token,
        context: &mut ParseContext,
    ) -> Result<Token, Box<Diagnostic>> {
        let name = self
            .on_line(directive, context)
            .filter(|name| matches!(name.kind, Kind::Name | Kind::EscapedName));
        name.ok_or_else(|| {
            bad_directive(
                directive.span,
                "a macro's name must follow",
                "write it on the same line, without a backtick",
            )
            .into()
        })
    }

    fn conditional(
        &mut self,
        name: &str,
        token: Token,
        context: &mut ParseContext,
    ) -> Result<(), Box<Diagnostic>> {
        if name.starts_with("if") {
            let is_settled = !self.is_active();
            self.conditionals.push(Conditional {
                span: token.span,
                is_settled,
                is_active: false,
                has_else: false,
            });
        }
        let holds = match name {
            "else" | "endif" => true,
            _ => {
                let tested = self.macro_name(token, context)?.symbol;
                self.directives.macros.contains_key(&tested) != (name == "ifndef")
            }
        };
        let Some(open) = self
            .conditionals
            .last_mut()
            .filter(|open| !open.has_else || name == "endif")
        else {
            let message = format!("this `` `{name} `` belongs to no open `` `ifdef ``");
            return Err(
                bad_directive(token.span, message, "remove it, or add the `` `ifdef ``").into(),
            );
        };
        open.is_active = holds && !open.is_settled;
        open.is_settled |= holds;
        open.has_else = name == "else";
        if name == "endif" {
            self.conditionals.pop();
        }
        Ok(())
    }

    fn default_nettype(
        &mut self,
        token: Token,
        context: &mut ParseContext,
    ) -> Result<(), Box<Diagnostic>> {
        self.directives.forbids_implicit_nets = match self
            .on_line(token, context)
            .map(|kind| context.sources.text(kind.span))
        {
            Some("none") => true,
            Some("wire" | "tri" | "uwire") => false,
            _ => {
                return Err(bad_directive(
                    token.span,
                    "this default net type is not supported",
                    "use `wire` or `none`",
                )
                .into());
            }
        };
        Ok(())
    }

    fn include(
        &mut self,
        directive: Token,
        context: &mut ParseContext,
    ) -> Result<(), Box<Diagnostic>> {
        let mut name = self.on_line(directive, context);
        if let Some(call) = name.filter(|name| name.kind == Kind::Directive) {
            self.expand(call, context)?;
            name = self.raw(context);
        }
        let Some(name) = name.filter(|name| name.kind == Kind::Text) else {
            self.stop();
            return Err(bad_directive(
                directive.span,
                "a file's name in quotes must follow",
                "write `` `include \"file.vh\" ``",
            )
            .into());
        };
        let wanted = context
            .tree
            .names
            .text(name.symbol)
            .trim_matches('"')
            .to_owned();
        let including = context
            .sources
            .place(name.span)
            .and_then(|place| context.sources[place.file].path.clone());
        let beside = including.as_deref().and_then(Path::parent).into_iter();
        let folders = beside
            .chain(self.directives.include_folders.iter().map(PathBuf::as_path))
            .chain([Path::new("")]);
        let found = folders.map(|folder| folder.join(&wanted)).find_map(|path| {
            let saved = || {
                path.is_file()
                    .then(|| SourceFile::from_bytes(&path, read_bytes(&path)?))
            };
            context.sources.unsaved_file(&path).map(Ok).or_else(saved)
        });
        let loaded = found.map(|file| {
            let mut file = file?;
            file.included_from = Some(name.span);
            context.sources.add(file)
        });
        let Some(Ok(file)) = loaded else {
            // Without the file, its macros and modules would each be another error.
            self.stop();
            let reason = loaded
                .and_then(Result::err)
                .map_or(format!("cannot find `{wanted}`"), |error| {
                    Error::from(error).to_string()
                });
            let help =
                "it is looked for beside this file, in each `-I` folder, and in the current folder";
            return Err(Diagnostic::new(Code::MissingInclude, reason)
                .label(name.span, "included here")
                .help(help)
                .into());
        };
        let file = &context.sources[file];
        // Opening a file costs as much as many tokens.
        self.enter(
            Frame::File(Lexer::new(file)),
            500 + file.text.len() / 8,
            name.span,
            context,
        )
    }

    pub fn enter(
        &mut self,
        frame: Frame,
        tokens: usize,
        span: Span,
        context: &ParseContext,
    ) -> Result<(), Box<Diagnostic>> {
        self.directives.expanded += tokens;
        let passed = if self.frames.len() > context.limits.get(SizeLimit::Depth) {
            SizeLimit::Depth
        } else if self.directives.expanded > context.limits.get(SizeLimit::Expansion) {
            SizeLimit::Expansion
        } else {
            self.frames.push(frame);
            return Ok(());
        };
        self.stop();
        let diagnostic = context.limits.exceeded(passed, span);
        Err(match frame {
            Frame::Macro(name, _) if passed == SizeLimit::Depth => diagnostic.note(format!(
                "`{}` may be using itself",
                context.tree.names.text(name)
            )),
            Frame::File(_) if passed == SizeLimit::Depth => {
                diagnostic.note("the file may be including itself")
            }
            _ => diagnostic,
        }
        .into())
    }

    pub fn stop(&mut self) {
        self.frames.clear();
        self.is_cut_short = true;
    }
}
