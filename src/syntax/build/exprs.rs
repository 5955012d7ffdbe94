//! The actions for expressions.

use super::Builder;
use super::number::{NumberReader, string_value};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::support::typo::nearest_name;
use crate::syntax::lex::Token;
use crate::syntax::{BinaryOp, ExprId, ExprKind, Function, List, Literal};

const FUNCTIONS: [(&str, Function); 3] = [
    ("$signed", Function::Signed),
    ("$unsigned", Function::Unsigned),
    ("$clog2", Function::Clog2),
];

/// The system function of this name, if it is one of the language.
pub(in crate::syntax) fn system_function(name: &str) -> Option<Function> {
    let (_, function) = FUNCTIONS.into_iter().find(|&(known, _)| known == name)?;
    Some(function)
}

impl Builder<'_> {
    pub fn expr(&mut self, kind: ExprKind, start: u32, end: u32) -> ExprId {
        self.tree().expr(kind, Span { start, end })
    }

    pub fn name(&mut self, token: Token) -> ExprId {
        let kind = ExprKind::Name {
            symbol: token.symbol,
            may_declare: token.may_declare,
        };
        self.tree().expr(kind, token.span)
    }

    /// Adds a member to the innermost open list. Returns its place on the stack.
    pub fn push_member(&mut self, expr: ExprId) -> usize {
        self.list_members.push(expr);
        self.list_members.len() - 1
    }

    /// Closes the list whose first member has this place on the stack.
    pub fn close_list(&mut self, first: usize) -> List {
        self.context.tree.add_list(self.list_members.drain(first..))
    }

    pub fn decimal(&mut self, token: Token) -> ExprId {
        let text = self.context.tree.text(token.name());
        if let Ok(small) = text.parse::<i32>() {
            return self
                .tree()
                .expr(ExprKind::Integer(small as u32), token.span);
        }

        let reader = NumberReader {
            span: token.span,
            limits: &self.context.limits,
        };
        let value = reader.decimal(text);
        self.literal(value, token.span)
    }

    /// A number such as `4'b1010`, whose `value` starts at the apostrophe.
    pub fn based(&mut self, size: Option<Token>, value: Token) -> ExprId {
        let span = size.unwrap_or(value).span.to(value.span);
        let tree = &*self.context.tree;

        let mut characters = tree.text(value.name()).chars();
        if let Some(quote) = characters.next()
            && quote != '\''
        {
            self.provisional_diagnostics
                .push(typographic_quote(quote, value.span.start));
        }

        let reader = NumberReader {
            span,
            limits: &self.context.limits,
        };
        let size = size.map(|size| tree.text(size.name()));
        let value = reader.based(size, characters.as_str(), &mut self.provisional_diagnostics);
        self.literal(value, span)
    }

    pub fn string(&mut self, token: Token) -> ExprId {
        self.is_simulation_only = true;

        let value = string_value(self.context.tree.text(token.name()));
        self.literal(Ok(value), token.span)
    }

    fn literal(&mut self, value: Result<Literal, Box<Diagnostic>>, span: Span) -> ExprId {
        let kind = match value {
            Ok(literal) => ExprKind::Literal(self.tree().add_literal(literal)),
            Err(error) => {
                self.report(*error);
                ExprKind::Invalid
            }
        };
        self.tree().expr(kind, span)
    }

    pub fn case_equality(&mut self, op: BinaryOp) -> BinaryOp {
        self.is_simulation_only = true;
        op
    }

    pub fn call(&mut self, name: Token, arguments: List, end: u32) -> ExprId {
        let tree = &*self.context.tree;
        let text = tree.text(name.name());

        let error = match (system_function(text), &tree[arguments]) {
            (Some(function), &[argument]) => {
                return self.expr(ExprKind::Call(function, argument), name.span.start, end);
            }
            (Some(_), _) => {
                Diagnostic::new(Code::SyntaxError, format!("`{text}` takes one argument"))
                    .help("to pass several values, join them as `{a, b}`")
            }
            (None, _) => Diagnostic::new(
                Code::Unsupported,
                format!("`{text}` is not a function that gatesat knows"),
            )
            .help("the functions are `$signed`, `$unsigned` and `$clog2`")
            .suggest(
                name.span,
                nearest_name(text, FUNCTIONS.map(|(known, _)| known)),
            ),
        };

        self.report(error.label(name.span, "called here"));
        self.expr(ExprKind::Invalid, name.span.start, end)
    }
}

fn typographic_quote(quote: char, start: u32) -> Diagnostic {
    let span = Span {
        start,
        end: start + quote.len_utf8() as u32,
    };

    Diagnostic::new(
        Code::UnexpectedCharacter,
        format!("`{quote}` is a typographic quote"),
    )
    .label(span, "this looks like `'`")
    .help("type a plain `'`; text pasted from a slide or a web page often has these")
    .replace(span, "'", true)
}
