//! Defining macros, and expanding them token by token.

use std::sync::Arc;

use super::ParseContext;
use super::preprocess::{Frame, Preprocessor, bad_directive, directive_names};
use super::token::{Kind, Token};
use crate::diagnostic::{Code, Diagnostic, SizeLimit};
use crate::source::Span;
use crate::support::names::Symbol;
use crate::support::text::counted;
use crate::support::typo::nearest_name;

pub(super) struct Macro {
    name: Span,
    /// `None` if it is used without brackets.
    parameters: Option<Vec<Symbol>>,
    body: Vec<Token>,
}

impl Preprocessor<'_> {
    pub fn define(
        &mut self,
        directive: Token,
        context: &mut ParseContext,
    ) -> Result<(), Box<Diagnostic>> {
        let name = self.macro_name(directive, context);
        let mut body = self.rest_of_line(*name.as_ref().unwrap_or(&directive), context);
        let name = name?;
        if directive.span.is_from_macro() {
            return Err(bad_directive(
                directive.span,
                "a macro cannot define another",
                "define it on its own line",
            )
            .into());
        }
        let mut parameters = None;
        // With a space before it, the bracket starts the body.
        if body
            .first()
            .is_some_and(|first| first.kind == Kind::OpenParen && first.span.start == name.span.end)
        {
            let close = body.iter().position(|token| token.kind == Kind::CloseParen);
            let alternates =
                |(k, token): (usize, &Token)| token.kind == [Kind::Name, Kind::Comma][k % 2];
            let Some(close) =
                close.filter(|&close| body[1..close].iter().enumerate().all(alternates))
            else {
                let help = "list names between commas, as in `` `define MAX(a, b) ``";
                return Err(bad_directive(
                    name.span,
                    "this macro's parameters cannot be read",
                    help,
                )
                .into());
            };
            parameters = Some(
                body[1..close]
                    .iter()
                    .step_by(2)
                    .map(|token| token.symbol)
                    .collect(),
            );
            body.drain(..=close);
        }
        self.directives.macros.insert(
            name.symbol,
            Arc::new(Macro {
                name: name.span,
                parameters,
                body,
            }),
        );
        Ok(())
    }

    pub fn expand(
        &mut self,
        call: Token,
        context: &mut ParseContext,
    ) -> Result<(), Box<Diagnostic>> {
        let Some(definition) = self.directives.macros.get(&call.symbol).cloned() else {
            return Err(self.unknown_macro(call, context).into());
        };
        let parameters = definition.parameters.as_deref().unwrap_or_default();
        let (arguments, span) = match definition.parameters {
            Some(_) => self
                .arguments(call, &definition, context)
                .inspect_err(|_| self.stop())?,
            None => (Vec::new(), call.span),
        };
        let (Some(first), Some(last)) = (definition.body.first(), definition.body.last()) else {
            return Ok(());
        };
        let argument = |token: &Token| {
            let position = parameters
                .iter()
                .position(|&name| token.kind == Kind::Name && name == token.symbol);
            position.map(|position| &arguments[position])
        };
        let length: usize = definition
            .body
            .iter()
            .map(|token| argument(token).map_or(1, Vec::len))
            .sum();
        let fits = length <= context.limits.get(SizeLimit::Expansion);
        let Some(start) = context
            .sources
            .expand(first.span.to(last.span), span)
            .filter(|_| fits)
        else {
            self.stop();
            return Err(context.limits.exceeded(SizeLimit::Expansion, span).into());
        };
        let moved = |offset: u32| offset - first.span.start + start;
        let mut tokens = Vec::with_capacity(length);
        for token in &definition.body {
            match argument(token) {
                Some(argument) => tokens.extend(argument),
                None => tokens.push(Token {
                    span: Span {
                        start: moved(token.span.start),
                        end: moved(token.span.end),
                    },
                    ..*token
                }),
            }
        }
        self.enter(
            Frame::Macro(call.symbol, tokens.into_iter()),
            length + 4,
            span,
            context,
        )
    }

    /// The tokens of each argument, and the span of the whole call.
    fn arguments(
        &mut self,
        call: Token,
        definition: &Macro,
        context: &mut ParseContext,
    ) -> Result<(Vec<Vec<Token>>, Span), Box<Diagnostic>> {
        let wanted = definition.parameters.as_ref().map_or(0, Vec::len);
        let name = context.tree.names.text(call.symbol).to_owned();
        let wrong = |found: String| {
            Diagnostic::new(
                Code::BadDirective,
                format!("macro `{name}` takes {}", counted(wanted, "argument")),
            )
            .label(call.span, found)
            .label(definition.name, "defined here")
            .help("give them in round brackets, between commas")
        };
        if self
            .raw(context)
            .is_none_or(|open| open.kind != Kind::OpenParen)
        {
            return Err(wrong("no `(` follows".into()).into());
        }
        let (mut arguments, mut current, mut depth) = (Vec::new(), Vec::new(), 0_usize);
        while let Some(token) = self.raw(context) {
            match token.kind {
                Kind::Comma if depth == 0 => arguments.push(std::mem::take(&mut current)),
                Kind::CloseParen if depth == 0 => {
                    arguments.extend((wanted > 0 || !current.is_empty()).then_some(current));
                    if arguments.len() != wanted {
                        return Err(wrong(format!("given {}", arguments.len())).into());
                    }
                    return Ok((arguments, call.span.to(token.span)));
                }
                kind => {
                    depth += usize::from(matches!(
                        kind,
                        Kind::OpenParen | Kind::OpenBracket | Kind::OpenBrace
                    ));
                    depth = depth.saturating_sub(
                        matches!(
                            kind,
                            Kind::CloseParen | Kind::CloseBracket | Kind::CloseBrace
                        )
                        .into(),
                    );
                    current.push(token);
                }
            }
        }
        Err(wrong("its `(` is never closed".into()).into())
    }

    fn unknown_macro(&mut self, call: Token, context: &mut ParseContext) -> Diagnostic {
        let names = &context.tree.names;
        let name = names.text(call.symbol);
        let mut defined: Vec<_> = self
            .directives
            .macros
            .keys()
            .take(1000)
            .map(|&symbol| names.text(symbol))
            .collect();
        defined.sort_unstable();
        let of_c = [("if", "ifdef"), ("elif", "elsif"), ("elseif", "elsif")]
            .into_iter()
            .find(|pair| pair.0 == name)
            .map(|pair| pair.1);
        let near =
            of_c.or_else(|| nearest_name(name, defined.into_iter().chain(directive_names())));
        let is_digits = name.len() > 1
            && name.starts_with(['b', 'o', 'd', 'h'])
            && name[1..].chars().all(|c| c.is_ascii_hexdigit() || c == '_');
        let is_directive = near.is_some_and(|near| directive_names().any(|name| name == near));
        let diagnostic = Diagnostic::new(
            Code::UnknownMacro,
            format!("there is no macro or directive `{name}`"),
        )
        .label(call.span, "not defined before this point")
        .help(format!(
            "define it with `` `define {name} `` or with `-D {name}=TEXT`"
        ))
        .maybe_help(
            is_digits.then(|| format!("a number has an apostrophe, not a backtick: `'{name}`")),
        )
        .maybe_help(near.map(|near| format!("did you mean `{near}`?")));
        let Some(near) = near.map(|near| format!("`{near}")) else {
            return diagnostic;
        };
        if is_directive {
            // What the directive would have defined or hidden is unknown.
            self.stop();
        }
        diagnostic.replace(call.span, near, false)
    }
}
