//! The actions for expressions.

use super::Builder;
use super::number::{NumberReader, string_value};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::support::text::quoted_list;
use crate::support::typo::nearest_name;
use crate::syntax::keywords::integer_width;
use crate::syntax::lex::Token;
use crate::syntax::{
    BinaryOp, DataType, Expr, ExprId, ExprKind, Function, GateKind, List, Literal, Name, UnaryOp,
};

const FUNCTIONS: [(&str, Function); 7] = [
    ("$signed", Function::Signed),
    ("$unsigned", Function::Unsigned),
    ("$clog2", Function::Clog2),
    ("$bits", Function::Bits),
    ("$countones", Function::CountOnes),
    ("$onehot", Function::OneHot),
    ("$onehot0", Function::OneHotOrZero),
];

/// The system function of this name, if it is one of the language.
pub(in crate::syntax) fn system_function(name: &str) -> Option<Function> {
    let (_, function) = FUNCTIONS.into_iter().find(|&(known, _)| known == name)?;
    Some(function)
}

/// The error for a system function or task that is not one of the language.
pub(crate) fn unknown_system_call(name: &str, span: Span) -> Diagnostic {
    let known = FUNCTIONS.map(|(known, _)| known);

    Diagnostic::new(
        Code::Unsupported,
        format!("`{name}` is not a function that gatesat knows"),
    )
    .label(span, "called here")
    .help(format!("the functions are {}", quoted_list(known)))
    .suggest(span, nearest_name(name, known))
}

/// What stands before the apostrophe of a cast.
pub(crate) enum CastTarget {
    Width(ExprId),
    Signed,
    /// A type, `unsigned`, or a parameter that gives the width.
    Word(Token),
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

    /// `premise -> conclusion` is `!premise || conclusion`.
    pub fn implication(
        &mut self,
        premise: ExprId,
        conclusion: ExprId,
        start: u32,
        end: u32,
    ) -> ExprId {
        let span = self.tree()[premise].span;
        let denied = self.tree().expr(
            ExprKind::Unary(UnaryOp::Reduce(GateKind::Nor), premise),
            span,
        );

        self.expr(
            ExprKind::Binary(BinaryOp::Logical(GateKind::Or), denied, conclusion),
            start,
            end,
        )
    }

    pub fn cast(&mut self, to: CastTarget, operand: ExprId, start: u32, end: u32) -> ExprId {
        let kind = match to {
            CastTarget::Width(width) => ExprKind::Cast {
                width,
                signed: None,
                operand,
            },
            CastTarget::Signed => ExprKind::Call(Function::Signed, operand),
            CastTarget::Word(word) if self.tree().text(word.name()) == "unsigned" => {
                ExprKind::Call(Function::Unsigned, operand)
            }
            CastTarget::Word(word) => match self.type_called(word.name()) {
                Some(data_type) => ExprKind::Cast {
                    width: self.width_of(&data_type, word.span),
                    signed: Some(data_type.signed),
                    operand,
                },
                None => ExprKind::Cast {
                    width: self.name(word),
                    signed: None,
                    operand,
                },
            },
        };
        self.expr(kind, start, end)
    }

    /// The type that a word stands for, where it may also be the name of a value.
    fn type_called(&mut self, word: Name) -> Option<DataType> {
        match self.context.tree.text(word) {
            "logic" | "bit" => Some(DataType::default()),
            text => match integer_width(text) {
                Some(width) => Some(*self.integer_type(width, None, word.span)),
                None => self.tree().unit.types.get(&word.symbol).cloned(),
            },
        }
    }

    pub fn user_call(&mut self, function: Token, arguments: List, end: u32) -> ExprId {
        let name = self.name(function);
        self.expr(
            ExprKind::UserCall(name, arguments),
            function.span.start,
            end,
        )
    }

    pub fn call(&mut self, name: Token, arguments: List, end: u32) -> ExprId {
        let tree = &*self.context.tree;
        let text = tree.text(name.name());
        let Some(function) = system_function(text) else {
            return self
                .tree()
                .expr(ExprKind::UnknownCall(name.symbol), name.span);
        };

        let &[argument] = &tree[arguments] else {
            let error = Diagnostic::new(Code::SyntaxError, format!("`{text}` takes one argument"))
                .label(name.span, "called here")
                .help("to pass several values, join them as `{a, b}`");
            self.report(error);
            return self.expr(ExprKind::Invalid, name.span.start, end);
        };

        if function == Function::Bits
            && let Expr {
                kind: ExprKind::Name { symbol, .. },
                span,
            } = tree[argument]
            && let Some(data_type) = self.tree().unit.types.get(&symbol).cloned()
        {
            return self.width_of(&data_type, span);
        }
        self.expr(ExprKind::Call(function, argument), name.span.start, end)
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
