//! Puts statements together into modules, and goes on after an error.

use rustc_hash::FxHashSet;

use super::builder::Parsed;
use super::filter::Filter;
use super::lex::{Token, TokenKind};
use super::preprocess::Preprocessor;
use super::repair::{Slip, keywords_like};
use super::slips::misspelled;
use super::statements::Statements;
use super::stream::TokenStream;
use super::{Construct, Directives, ExprId, Item, Module, Name, ParseContext, Provenance};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{FileId, Span};
use crate::support::names::Symbol;

/// Tokens that trial parses may read in one file. Past this, errors get plainer messages.
const REPAIR_WORK: usize = 30_000_000;
/// Past this many errors in a module, it is hardly Verilog, and the rest would be noise.
const MOST_ERRORS: usize = 200;

struct Parser<'a, 'c> {
    statements: Statements<'a, 'c>,
    provenance: Provenance,
    module: Option<Module>,
    /// The word that opened the module.
    opening: Span,
    open_generate: Option<Span>,
    /// Keywords already reported as names.
    misused: FxHashSet<String>,
    repair_work: usize,
    errors: usize,
    /// Diagnostics from outside any module.
    stray: Vec<Diagnostic>,
}

/// Adds the file's modules to the tree. Returns whether it was read to its end.
pub(crate) fn parse_file(
    file: FileId,
    provenance: Provenance,
    directives: &mut Directives,
    context: &mut ParseContext,
) -> bool {
    context.tree.names.reserve_for(&context.sources[file].text);
    let earlier = std::mem::take(&mut context.diagnostics);
    let mut parser = Parser {
        stray: earlier,
        ..Parser::new(file, provenance, directives, context)
    };
    parser.read_modules();
    let is_whole = !parser.statements.filter.source.is_cut_short();
    let stray = parser.stray;
    context.diagnostics.splice(..0, stray);
    is_whole
}

/// Reads the whole file as one expression.
pub(crate) fn parse_expression(
    file: FileId,
    directives: &mut Directives,
    context: &mut ParseContext,
) -> Option<ExprId> {
    let mut parser = Parser::new(file, Provenance::Design, directives, context);
    let statements = &mut parser.statements;
    let first = statements.token(0).span;
    statements
        .tokens
        .insert(0, Token::new(TokenKind::ExpressionGoal, first.before()));
    let end = (0..).find(|&at| statements.token(at).kind == TokenKind::EndOfInput)?;
    statements.token(end + 1);
    match statements.parse(0, end) {
        Ok(Parsed::Expression(expr)) => Some(expr),
        Err(at) if statements.tokens[at].kind != TokenKind::Lost => {
            let repair = statements
                .find_repair(at, &mut 0)
                .filter(|repair| repair.is_clean);
            let diagnostic = repair.map_or_else(
                || statements.explain_failure(at),
                |repair| statements.explain_repair(repair).0,
            );
            statements.context.diagnostics.push(diagnostic);
            None
        }
        _ => None,
    }
}

impl<'a, 'c> Parser<'a, 'c> {
    fn new(
        file: FileId,
        provenance: Provenance,
        directives: &'a mut Directives,
        context: &'a mut ParseContext<'c>,
    ) -> Self {
        let statements = Statements::new(
            Filter::new(TokenStream::new(Preprocessor::new(
                file, directives, context,
            ))),
            context,
        );
        let (module, opening, open_generate, misused, stray) = Default::default();
        Self {
            statements,
            provenance,
            module,
            opening,
            open_generate,
            misused,
            repair_work: 0,
            errors: 0,
            stray,
        }
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.errors += 1;
        if self.errors <= MOST_ERRORS {
            self.statements.context.diagnostics.push(diagnostic);
        }
    }

    fn read_modules(&mut self) {
        loop {
            if self.module.is_none() {
                self.stray.append(&mut self.statements.context.diagnostics);
            }
            let token = self.statements.token(0);
            match token.kind {
                TokenKind::EndOfInput => return self.end_unclosed_module(),
                TokenKind::Module | TokenKind::Primitive => {
                    self.end_unclosed_module();
                    self.stray.append(&mut self.statements.context.diagnostics);
                    self.opening = token.span;
                    self.statement();
                }
                TokenKind::Semicolon => self.statements.consume(1),
                _ if self.module.is_none() => self.outside_module(token),
                TokenKind::EndModule | TokenKind::EndPrimitive => {
                    self.statements.consume(1);
                    self.end_module();
                    if self.statements.token(0).kind == TokenKind::Colon
                        && self.statements.token(1).kind == TokenKind::Name
                    {
                        self.statements.consume(2);
                    }
                }
                TokenKind::Generate | TokenKind::EndGenerate => self.generate_region(token),
                TokenKind::Net(kind) => self
                    .statements
                    .plain_nets(kind)
                    .unwrap_or_else(|| self.statement()),
                _ => self
                    .statements
                    .plain_gate()
                    .unwrap_or_else(|| self.statement()),
            }
        }
    }

    fn generate_region(&mut self, token: Token) {
        if token.kind == TokenKind::Generate {
            self.check_generate_closed();
            self.open_generate = Some(token.span);
        } else if self.open_generate.take().is_none() && self.errors == 0 {
            let diagnostic =
                Diagnostic::new(Code::UnbalancedBracket, "this `endgenerate` closes nothing");
            self.report(
                diagnostic
                    .label(token.span, "no `generate` is open here")
                    .help("remove it, or add the `generate`"),
            );
        }
        self.statements.consume(1);
    }

    fn check_generate_closed(&mut self) {
        if let Some(open) = self
            .open_generate
            .take()
            .filter(|_| !self.statements.filter.source.is_cut_short())
        {
            let diagnostic =
                Diagnostic::new(Code::MissingEnd, "this `generate` has no `endgenerate`");
            self.report(
                diagnostic
                    .label(open, "it starts here")
                    .help("add `endgenerate` where it ends"),
            );
        }
    }

    fn outside_module(&mut self, token: Token) {
        let text = self.statements.text(0).to_owned();
        let keyword = keywords_like(&text)
            .into_iter()
            .find(|keyword| matches!(*keyword, "module" | "primitive"));
        if let Some(keyword) = keyword.filter(|_| token.kind == TokenKind::Name) {
            self.report(misspelled(&text, keyword, token.span, true));
            self.statements.edit(Slip::Misspelled(keyword), 0);
            return;
        }
        let outside = Diagnostic::new(Code::SyntaxError, format!("`{text}` is outside any module"))
            .label(token.span, "only a module or a directive can stand here")
            .help("a design goes between `module name(ports);` and `endmodule`");
        let modules = &mut self.statements.context.tree.modules;
        // What follows an early `endmodule` was meant for that module.
        modules
            .last_mut()
            .into_iter()
            .for_each(|last| last.is_damaged = true);
        match token.kind {
            TokenKind::Lost => {}
            TokenKind::Hash if matches!(self.statements.token(1).kind, TokenKind::Name) => {
                self.report(
                    outside
                        .help("a directive starts with a backtick, as in `` `define``")
                        .replace(token.span, "`", false),
                );
                self.statements.filter.source.stop();
            }
            _ if matches!(
                &*text,
                "package" | "interface" | "class" | "program" | "typedef" | "import"
            ) =>
            {
                self.report(Construct::SystemVerilog.refuse(
                    &text,
                    token.name(),
                    "top",
                    self.statements.context.sources,
                ));
            }
            _ => self.report(outside),
        }
        while !matches!(
            self.statements.token(0).kind,
            TokenKind::Module | TokenKind::Primitive | TokenKind::EndOfInput
        ) {
            self.statements.consume(1);
        }
        let context = &mut self.statements.context;
        context.diagnostics.truncate(1);
    }

    fn end_unclosed_module(&mut self) {
        let Some(module) = &mut self.module else {
            return;
        };
        if self.statements.filter.source.is_cut_short() {
            module.is_damaged = true;
        } else if !module.is_damaged {
            let word = if module.is_primitive {
                "endprimitive"
            } else {
                "endmodule"
            };
            let (name, gap) = (module.name, self.statements.previous.after());
            let diagnostic = Diagnostic::new(
                Code::MissingEnd,
                format!(
                    "`{}` has no `{word}`",
                    self.statements.context.tree.text(name)
                ),
            )
            .label(gap, format!("add `{word}` after this"))
            .label(name.span, "it starts here")
            .help(format!("end it with `{word}`"));
            // A file that was cut off looks the same, so this is never applied unasked.
            self.report(diagnostic.replace(gap, format!("\n{word}"), false));
        }
        self.end_module();
    }

    fn end_module(&mut self) {
        self.check_generate_closed();
        let Some(mut module) = self.module.take() else {
            return;
        };
        let context = &mut *self.statements.context;
        module.items = std::mem::take(&mut self.statements.items);
        (module.provenance, module.span) =
            (self.provenance, self.opening.to(self.statements.previous));
        // After these the rest of the file is unread, whatever becomes of the module.
        if self.statements.filter.source.is_cut_short() {
            self.stray.append(&mut context.diagnostics);
        }
        module.diagnostics = std::mem::take(&mut context.diagnostics);
        // The grammar has no calls, so each call of a function would be an error of its own.
        if self.errors > 0
            && module
                .items
                .iter()
                .any(|item| matches!(item, Item::Unsupported(Construct::Subroutine, _)))
        {
            module.diagnostics.retain(|diagnostic| {
                !matches!(diagnostic.code, Code::SyntaxError | Code::MissingComma)
            });
        }
        context.tree.modules.push(module);
        self.errors = 0;
    }

    fn statement(&mut self) {
        let mut is_trusted = true;
        loop {
            let end = self.statements.end_of(0);
            let first_item = self.statements.items.len();
            match self.statements.parse(0, end) {
                Ok(Parsed::Header(module)) => {
                    self.module = Some(Module {
                        is_damaged: !is_trusted,
                        ..*module
                    })
                }
                Ok(_) if is_trusted => {}
                Ok(_) => {
                    self.statements.items.truncate(first_item);
                    self.excuse(end);
                }
                Err(at) => match self.mend(at) {
                    Some(is_sure) => {
                        is_trusted &= is_sure;
                        let first = self.statements.token(0).kind;
                        if first.is_boundary()
                            && !matches!(first, TokenKind::Module | TokenKind::Primitive)
                        {
                            return;
                        }
                        continue;
                    }
                    None => return self.abandon(at),
                },
            }
            return self.statements.consume(end);
        }
    }

    /// Reports the error at token `at` and edits it away, if some edit serves. Returns whether
    /// the result is surely what was meant.
    #[cold]
    fn mend(&mut self, at: usize) -> Option<bool> {
        let statements = &mut self.statements;
        let found = statements.token(at).kind;
        if found == TokenKind::Lost
            || found == TokenKind::EndOfInput && statements.filter.source.is_cut_short()
        {
            return None;
        }
        let next = statements.token(at + 1);
        if found == TokenKind::End
            && matches!(
                next.kind,
                TokenKind::Module | TokenKind::Generate | TokenKind::Primitive
            )
            && statements
                .context
                .sources
                .on_one_line(statements.tokens[at].span, next.span)
        {
            let (word, span) = (
                format!("end{}", statements.text(at + 1)),
                statements.tokens[at].span.to(next.span),
            );
            let diagnostic = misspelled(statements.context.sources.text(span), &word, span, true);
            statements.tokens.splice(
                at..at + 2,
                TokenKind::of(&word).map(|kind| Token::new(kind, span)),
            );
            self.report(diagnostic);
            return Some(true);
        }
        if let Some(diagnostic) = statements.explain_idiom(at) {
            self.report(diagnostic);
            return None;
        }
        let may_try = self.repair_work + at * 30 < REPAIR_WORK && self.errors < MOST_ERRORS;
        let repair = may_try
            .then(|| statements.find_repair(at, &mut self.repair_work))
            .flatten();
        // Short of a whole cure, a first word that is nearly a keyword is the likeliest cause.
        let start = statements.piece_start(at);
        let keyword = keywords_like(statements.text(start))
            .first()
            .copied()
            .filter(|_| statements.tokens[start].kind == TokenKind::Name && at <= start + 2);
        let Some(repair) = repair.filter(|repair| repair.is_clean || keyword.is_none()) else {
            let misspelling = |keyword| {
                misspelled(
                    statements.text(start),
                    keyword,
                    statements.tokens[start].span,
                    false,
                )
            };
            let diagnostic = keyword.map_or_else(|| statements.explain_failure(at), misspelling);
            self.report(diagnostic);
            return None;
        };
        let (diagnostic, is_sure) = statements.explain_repair(repair);
        let is_repeat = repair.slip == Slip::KeywordAsName
            && !self.misused.insert(statements.text(repair.at).into());
        // Statements that were read before an `end` without a `begin` belonged in the block.
        if let (Slip::Extra, TokenKind::End, Some(module)) = (repair.slip, found, &mut self.module)
        {
            module.is_damaged = true;
        }
        let is_in_header = self.module.is_none();
        statements.edit(repair.slip, repair.at);
        if let (Slip::KeywordAsName, Some(module)) = (repair.slip, &mut self.module) {
            module.poisoned.insert(statements.tokens[repair.at].symbol);
        }
        if !is_repeat {
            self.report(diagnostic);
        }
        let is_sure = is_sure && !(is_in_header && repair.slip == Slip::KeywordAsName);
        // A guess that mends only part of the statement is no ground for more errors.
        (repair.is_clean
            || is_sure
            || matches!(repair.slip, Slip::Missing("," | ";") | Slip::Misspelled(_)))
        .then_some(is_sure)
    }

    /// Drops a statement that cannot be read.
    fn abandon(&mut self, error: usize) {
        let mut end = self.statements.end_of(0).max(1);
        if self.module.is_none() {
            let name = self.statements.token(1);
            let name = if name.kind == TokenKind::Name {
                name.name()
            } else {
                Name {
                    symbol: Symbol::NONE,
                    span: name.span,
                }
            };
            self.module = Some(Module {
                is_damaged: true,
                ..Module::new(name, self.provenance)
            });
            // A `;` among the ports would leave the rest of the header to be read as statements.
            let balance = |tokens: &[Token]| {
                let count = |kind| tokens.iter().filter(|token| token.kind == kind).count();
                count(TokenKind::OpenParen) > count(TokenKind::CloseParen)
            };
            while end < 2000
                && balance(&self.statements.tokens[..end])
                && matches!(self.statements.token(end).kind, TokenKind::Direction(_))
            {
                end = self.statements.end_of(end);
            }
        }
        // A macro without a definition may have stood for any statement.
        if let Some(module) = self.module.as_mut().filter(|_| error == 0) {
            module.is_damaged = true;
        }
        self.excuse(end);
        self.statements.consume(end);
    }

    fn excuse(&mut self, end: usize) {
        let Some(module) = &mut self.module else {
            return;
        };
        let tokens = &self.statements.tokens[..end];
        module.poisoned.extend(
            tokens
                .iter()
                .filter(|token| token.kind == TokenKind::Name)
                .map(|token| token.symbol),
        );
        // Part of a name may be what was lost.
        module.is_damaged |= tokens.iter().any(|token| token.kind == TokenKind::Lost);
    }
}
