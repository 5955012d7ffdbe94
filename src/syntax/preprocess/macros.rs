//! Defining macros, and expanding them token by token.

use std::collections::BTreeMap;
use std::path::PathBuf;

use rustc_hash::FxHashMap;

use super::directives::{Outcome, accepted_directives, bad_directive};
use super::input::{Frame, Input};
use crate::diagnostic::{Code, Diagnostic, SizeLimit};
use crate::source::Span;
use crate::support::names::{Names, Symbol};
use crate::support::text::counted;
use crate::support::typo::nearest_name;
use crate::syntax::lex::{Token, TokenKind};
use crate::syntax::{Name, ParseContext};

/// Towards the expansion limit, each use of a macro counts as this many tokens besides its own.
const TOKENS_TO_USE_A_MACRO: usize = 4;
/// How many macros are compared with a misspelled one.
const MOST_MACROS_COMPARED: usize = 1000;

/// What the directives of one file leave for the next: mostly its macros.
#[derive(Clone, Default)]
pub(crate) struct Directives {
    pub include_folders: Vec<PathBuf>,
    macros: FxHashMap<Symbol, Macro>,
    /// In the order of reading, so that an editor can tell what a name meant at any point.
    pub history: Vec<MacroChange>,
    /// The names that a condition has found undefined, each where that first happened.
    found_undefined: BTreeMap<Symbol, Span>,
    /// Whether `` `default_nettype none `` is in force.
    pub(super) forbids_implicit_nets: bool,
    /// How many tokens macros and included files have added.
    pub(super) expanded: usize,
}

/// A `` `define `` or `` `undef `` that was carried out.
#[derive(Clone, Copy)]
pub(crate) struct MacroChange {
    pub name: Name,
    /// All the text of the `` `define ``. An `` `undef `` has none.
    pub definition: Option<Span>,
}

impl Directives {
    /// How many tokens macros and included files have added since the `earlier` state.
    pub(in crate::syntax) fn expanded_since(&self, earlier: &Self) -> usize {
        self.expanded - earlier.expanded
    }

    pub(super) fn is_defined(&self, name: Symbol) -> bool {
        self.macros.contains_key(&name)
    }

    /// Whether the macro that a condition names is defined.
    pub(super) fn test(&mut self, name: Token) -> bool {
        let is_defined = self.is_defined(name.symbol);
        if !is_defined {
            self.found_undefined.entry(name.symbol).or_insert(name.span);
        }
        is_defined
    }

    /// A design and its libraries do not share their macros, though in a simulator they would. This
    /// warns of each condition here that names a macro which only the `others` define.
    pub fn unshared_macros(&self, others: &Self, names: &Names) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();

        for (&symbol, &condition) in &self.found_undefined {
            if let Some(definition) = others.macros.get(&symbol)
                && !self.is_defined(symbol)
            {
                let name = names.text(symbol);
                let message =
                    format!("`{name}` is not shared between the design and its libraries");
                let warning = Diagnostic::new(Code::ToolDependent, message)
                    .label(condition, "it counts as undefined here")
                    .label(definition.name, "though it is defined here")
                    .help(format!("`-D {name}` defines it in all the files"));
                warnings.push(warning);
            }
        }
        warnings
    }

    pub(super) fn undefine(&mut self, name: Token) {
        self.macros.remove(&name.symbol);
        self.history.push(MacroChange {
            name: name.name(),
            definition: None,
        });
    }

    /// Reads the line of a `` `define ``.
    pub(super) fn define(
        &mut self,
        directive: Token,
        input: &mut Input,
        context: &mut ParseContext,
    ) -> Outcome {
        // The line is taken even if the name is missing, so that its text causes no more errors.
        let name = input.macro_name(directive, context);
        let line = input.rest_of_line(*name.as_ref().unwrap_or(&directive), context);
        let name = name?;
        context.tree.macro_names.insert(name.symbol);

        if directive.span.is_from_macro() {
            let message = "a macro cannot define another";
            return Err(bad_directive(
                directive.span,
                message,
                "define it on its own line",
            ));
        }

        let text = directive.span.to(line.last().unwrap_or(&name).span);
        self.macros
            .insert(name.symbol, Macro::parse(name.span, line)?);
        self.history.push(MacroChange {
            name: name.name(),
            definition: Some(text),
        });
        Ok(())
    }

    /// Reads the arguments of a macro's use, and goes on with its expansion.
    pub(super) fn expand(
        &mut self,
        used: Token,
        input: &mut Input,
        context: &mut ParseContext,
    ) -> Outcome {
        let Some(definition) = self.macros.get(&used.symbol) else {
            return Err(self.unknown_macro(used, input, &context.tree.names).into());
        };
        let call = match definition.read_call(used, input, context) {
            Ok(call) => call,
            Err(error) => {
                input.stop();
                return Err(error);
            }
        };
        let Some(body_span) = definition.body_span() else {
            return Ok(());
        };

        // The length is checked first, since arguments can multiply it past all memory.
        let length = definition.expanded_length(&call);
        let start = match context.sources.add_expansion(body_span, call.span) {
            Some(start) if length <= context.limits.get(SizeLimit::Expansion) => start,
            _ => {
                input.stop();
                return Err(context
                    .limits
                    .exceeded(SizeLimit::Expansion, call.span)
                    .into());
            }
        };

        let tokens = definition.substitute(&call, |offset| offset - body_span.start + start);
        let frame = Frame::Macro {
            name: used.symbol,
            tokens: tokens.into_iter(),
        };
        self.expanded += length + TOKENS_TO_USE_A_MACRO;
        input.push(frame, self.expanded, call.span, context)
    }

    fn unknown_macro(&self, used: Token, input: &mut Input, names: &Names) -> Diagnostic {
        let name = names.text(used.symbol);
        let diagnostic = Diagnostic::new(
            Code::UnknownMacro,
            format!("there is no macro or directive `{name}`"),
        )
        .label(used.span, "not defined before this point");

        if let Some(meant) = self.likely_meant(name, names) {
            // What a misspelled directive would have defined or hidden is unknown.
            if accepted_directives().any(|directive| directive == meant) {
                input.stop();
            }
            return diagnostic.help(format!("did you mean `{meant}`?")).replace(
                used.span,
                format!("`{meant}"),
                false,
            );
        }

        if is_base_and_digits(name) {
            diagnostic.help(format!(
                "a number has an apostrophe, not a backtick: `'{name}`"
            ))
        } else {
            diagnostic.help(format!(
                "define it with `` `define {name} `` or with `-D {name}=TEXT`"
            ))
        }
    }

    /// The macro or directive for which `name` is a typo, or C's word.
    fn likely_meant<'n>(&self, name: &str, names: &'n Names) -> Option<&'n str> {
        match name {
            "if" => return Some("ifdef"),
            "elif" | "elseif" => return Some("elsif"),
            _ => {}
        }

        let symbols = self.macros.keys().take(MOST_MACROS_COMPARED);
        let mut defined: Vec<_> = symbols.map(|&symbol| names.text(symbol)).collect();
        defined.sort_unstable();
        nearest_name(name, defined.into_iter().chain(accepted_directives()))
    }
}

/// Whether it reads like the `b0101` of `4'b0101`.
fn is_base_and_digits(name: &str) -> bool {
    name.strip_prefix(['b', 'o', 'd', 'h'])
        .is_some_and(|digits| {
            !digits.is_empty() && digits.chars().all(|c| c.is_ascii_hexdigit() || c == '_')
        })
}

/// A macro's definition.
#[derive(Clone)]
struct Macro {
    name: Span,
    /// `None` if it is used without brackets.
    parameters: Option<Vec<Symbol>>,
    body: Vec<Token>,
}

/// One use of a macro.
struct Call {
    /// The tokens of each argument.
    arguments: Vec<Vec<Token>>,
    /// From the backtick to the closing bracket.
    span: Span,
}

impl Macro {
    /// `line` is all that follows the name in the definition.
    fn parse(name: Span, mut line: Vec<Token>) -> Outcome<Self> {
        // With a space before it, a bracket starts the body.
        let has_parameters = line.first().is_some_and(|first| {
            first.kind == TokenKind::OpenParen && first.span.start == name.end
        });
        if !has_parameters {
            return Ok(Self {
                name,
                parameters: None,
                body: line,
            });
        }

        let close = match line
            .iter()
            .position(|token| token.kind == TokenKind::CloseParen)
        {
            Some(close) if is_list_of_names(&line[1..close]) => close,
            _ => {
                let help = "list names between commas, as in `` `define MAX(a, b) ``";
                return Err(bad_directive(
                    name,
                    "this macro's parameters cannot be read",
                    help,
                ));
            }
        };

        let parameters = line[1..close]
            .iter()
            .step_by(2)
            .map(|token| token.symbol)
            .collect();
        Ok(Self {
            name,
            parameters: Some(parameters),
            body: line.split_off(close + 1),
        })
    }

    /// `None` if the body is empty.
    fn body_span(&self) -> Option<Span> {
        Some(self.body.first()?.span.to(self.body.last()?.span))
    }

    fn read_call(
        &self,
        used: Token,
        input: &mut Input,
        context: &mut ParseContext,
    ) -> Outcome<Call> {
        let Some(parameters) = &self.parameters else {
            return Ok(Call {
                arguments: Vec::new(),
                span: used.span,
            });
        };

        let problem = match read_arguments(used, parameters.len(), input, context) {
            Ok(call) if call.arguments.len() == parameters.len() => return Ok(call),
            Ok(call) => format!("given {}", call.arguments.len()),
            Err(problem) => problem.into(),
        };

        let name = context.tree.text(used.name());
        let wanted = counted(parameters.len(), "argument");
        let diagnostic =
            Diagnostic::new(Code::BadDirective, format!("macro `{name}` takes {wanted}"))
                .label(used.span, problem)
                .label(self.name, "defined here")
                .help("give them in round brackets, between commas");
        Err(diagnostic.into())
    }

    /// The argument that takes the place of this token of the body, if it names a parameter.
    fn argument_for<'c>(&self, token: &Token, call: &'c Call) -> Option<&'c [Token]> {
        if token.kind != TokenKind::Name {
            return None;
        }
        let position = self
            .parameters
            .as_ref()?
            .iter()
            .position(|&name| name == token.symbol)?;
        Some(&call.arguments[position])
    }

    fn expanded_length(&self, call: &Call) -> usize {
        let length = |token| self.argument_for(token, call).map_or(1, <[Token]>::len);
        self.body.iter().map(length).sum()
    }

    /// The body with the arguments put in. `moved` gives the body's own tokens the offsets of this
    /// expansion, from which both the call and the definition can be found.
    fn substitute(&self, call: &Call, moved: impl Fn(u32) -> u32) -> Vec<Token> {
        let mut tokens = Vec::with_capacity(self.body.len());
        for token in &self.body {
            if let Some(argument) = self.argument_for(token, call) {
                tokens.extend(argument);
            } else {
                let span = Span {
                    start: moved(token.span.start),
                    end: moved(token.span.end),
                };
                tokens.push(Token { span, ..*token });
            }
        }
        tokens
    }
}

fn is_list_of_names(tokens: &[Token]) -> bool {
    let expected = [TokenKind::Name, TokenKind::Comma].into_iter().cycle();
    tokens
        .iter()
        .zip(expected)
        .all(|(token, kind)| token.kind == kind)
}

/// Splits what stands between the brackets at its outermost commas. `()` is no argument if none
/// is `wanted`, and otherwise an empty one.
fn read_arguments(
    used: Token,
    wanted: usize,
    input: &mut Input,
    context: &mut ParseContext,
) -> Result<Call, &'static str> {
    if input
        .next(context)
        .is_none_or(|open| open.kind != TokenKind::OpenParen)
    {
        return Err("no `(` follows");
    }

    let mut arguments = Vec::new();
    let mut current = Vec::new();
    let mut depth = 0_usize;
    while let Some(token) = input.next(context) {
        match token.kind {
            TokenKind::Comma if depth == 0 => {
                arguments.push(std::mem::take(&mut current));
                continue;
            }
            TokenKind::CloseParen if depth == 0 => {
                if wanted > 0 || !current.is_empty() {
                    arguments.push(current);
                }
                return Ok(Call {
                    arguments,
                    span: used.span.to(token.span),
                });
            }
            TokenKind::OpenParen | TokenKind::OpenBracket | TokenKind::OpenBrace => depth += 1,
            TokenKind::CloseParen | TokenKind::CloseBracket | TokenKind::CloseBrace => {
                depth = depth.saturating_sub(1);
            }
            _ => {}
        }
        current.push(token);
    }
    Err("its `(` is never closed")
}
