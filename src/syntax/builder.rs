//! What the grammar's actions call to make the tree.

use super::lex::{Token, TokenKind};
use super::literal::{NumberReader, string_value};
use super::*;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::support::names::Symbol;
use crate::support::typo::nearest_name;

pub(crate) enum Parsed {
    /// Its parameters and ANSI ports are among the builder's items.
    Header(Box<Module>),
    Items,
    Expression(ExprId),
}

pub(crate) enum HeaderEntry {
    Declared(Box<Declaration>),
    Nets(ExprId),
    Named(Name, Option<ExprId>),
    Empty,
}

pub(crate) struct Builder<'b, 'c> {
    pub context: &'b mut ParseContext<'c>,
    pub items: &'b mut Vec<Item>,
    /// Members of the lists that are still open.
    pub stacked: &'b mut Vec<ExprId>,
    /// The statement being read.
    pub tokens: &'b [Token],
}

impl Builder<'_, '_> {
    pub const NO_NAME: Name = Name {
        symbol: Symbol::NONE,
        span: Span::NONE,
    };

    pub fn tree(&mut self) -> &mut Tree {
        self.context.tree
    }

    pub fn expr(&mut self, kind: ExprKind, start: u32, end: u32) -> ExprId {
        self.tree().expr(kind, Span { start, end })
    }

    pub fn name(&mut self, token: Token) -> ExprId {
        self.tree().expr(
            ExprKind::Name {
                symbol: token.symbol,
                may_declare: token.may_declare,
            },
            token.span,
        )
    }

    pub fn stack(&mut self, expr: ExprId) -> usize {
        self.stacked.push(expr);
        self.stacked.len() - 1
    }

    pub fn list(&mut self, first: usize) -> List {
        self.context.tree.add_list(self.stacked.drain(first..))
    }

    fn literal(&mut self, value: Result<Literal, Box<Diagnostic>>, span: Span) -> ExprId {
        let kind = match value {
            Ok(literal) => ExprKind::Literal(self.tree().add_literal(literal)),
            Err(error) => {
                self.context.diagnostics.push(*error);
                ExprKind::Invalid
            }
        };
        self.tree().expr(kind, span)
    }

    pub fn decimal(&mut self, Token { symbol, span, .. }: Token) -> ExprId {
        let ParseContext { tree, limits, .. } = &mut *self.context;
        let text = tree.names.text(symbol);
        if let Ok(small) = text.parse::<i32>() {
            return tree.expr(ExprKind::Integer(small as u32), span);
        }
        let literal = NumberReader { span, limits }.decimal(text);
        self.literal(literal, span)
    }

    pub fn based(&mut self, size: Option<Token>, value: Token) -> ExprId {
        let ParseContext {
            tree,
            limits,
            diagnostics,
            ..
        } = &mut *self.context;
        let span = size.unwrap_or(value).span.to(value.span);
        let mut characters = tree.names.text(value.symbol).chars();
        if let Some(quote) = characters.next().filter(|&quote| quote != '\'') {
            let quote_span = Span {
                start: value.span.start,
                end: value.span.start + quote.len_utf8() as u32,
            };
            let diagnostic = Diagnostic::new(
                Code::UnexpectedCharacter,
                format!("`{quote}` is a typographic quote"),
            )
            .label(quote_span, "this looks like `'`")
            .help("type a plain `'`; text pasted from a slide or a web page often has these");
            diagnostics.push(diagnostic.replace(quote_span, "'", true));
        }
        let size = size.map(|size| tree.text(size.name()));
        let literal = NumberReader { span, limits }.based(size, characters.as_str(), diagnostics);
        self.literal(literal, span)
    }

    pub fn string(&mut self, token: Token) -> ExprId {
        let literal = string_value(self.tree().text(token.name()));
        self.literal(Ok(literal), token.span)
    }

    pub fn call(&mut self, name: Token, arguments: List, end: u32) -> ExprId {
        const FUNCTIONS: [(&str, Function); 3] = [
            ("$signed", Function::Signed),
            ("$unsigned", Function::Unsigned),
            ("$clog2", Function::Clog2),
        ];
        let tree = &*self.context.tree;
        let text = tree.text(name.name());
        let diagnostic = match (
            FUNCTIONS.iter().find(|known| known.0 == text),
            &tree[arguments],
        ) {
            (Some(&(_, function)), &[argument]) => {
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
                nearest_name(text, FUNCTIONS.map(|known| known.0)),
            ),
        };
        self.context
            .diagnostics
            .push(diagnostic.label(name.span, "called here"));
        self.expr(ExprKind::Invalid, name.span.start, end)
    }

    pub fn step(&mut self, name: Name, op: BinaryOp, by: Option<ExprId>) -> (Name, ExprId) {
        let tree = self.tree();
        let (old, by) = (
            tree.reference(name),
            by.unwrap_or_else(|| tree.expr(ExprKind::Integer(1), name.span)),
        );
        (name, tree.expr(ExprKind::Binary(op, old, by), name.span))
    }

    pub fn items(&mut self, items: impl IntoIterator<Item = Item>) -> usize {
        let first = self.items.len();
        self.items.extend(items);
        first
    }

    pub fn item(&mut self, item: Item) -> usize {
        self.items([item])
    }

    pub fn unsupported(&mut self, token: Token) -> usize {
        match token.kind {
            TokenKind::Skipped(construct) if construct != Construct::Timing => {
                self.item(Item::Unsupported(construct, token.name()))
            }
            _ => self.items([]),
        }
    }

    pub fn parameter(&mut self, kind: ParameterType, name: Name, value: ExprId) -> ParameterType {
        self.item(Item::Parameter(Box::new(Parameter { name, kind, value })));
        kind
    }

    pub fn gate(
        &mut self,
        kind: GateKind,
        (name, range): (Name, Option<Range>),
        terminals: List,
        start: u32,
        end: u32,
    ) -> usize {
        self.item(Item::Gate(Gate {
            kind,
            name,
            range,
            terminals,
            span: Span { start, end },
        }))
    }

    pub fn instance(
        &mut self,
        module: Name,
        overrides: Vec<Connection>,
        (name, range): (Name, Option<Range>),
        connections: Vec<Connection>,
    ) -> usize {
        let name = if name.symbol == Symbol::NONE {
            Name {
                span: module.span,
                ..name
            }
        } else {
            name
        };
        self.item(Item::Instance(Box::new(Instance {
            module,
            overrides,
            name,
            range,
            connections,
        })))
    }

    pub fn another_instance(
        &mut self,
        first: usize,
        name: (Name, Option<Range>),
        connections: Vec<Connection>,
    ) -> usize {
        if let Item::Instance(earlier) = &self.items[first] {
            self.instance(earlier.module, earlier.overrides.clone(), name, connections);
        }
        first
    }

    /// An empty last place is an open port in a list by position, and a slip in a list by name.
    pub fn connections(&mut self, mut connections: Vec<Connection>) -> Vec<Connection> {
        match connections[..] {
            [
                Connection {
                    to: Selector::Position,
                    value: None,
                    ..
                },
            ] => connections.clear(),
            [
                ..,
                before @ Connection {
                    to: Selector::Name(_) | Selector::Rest,
                    ..
                },
                Connection {
                    to: Selector::Position,
                    value: None,
                    ..
                },
            ] => {
                let last = self
                    .tokens
                    .iter()
                    .position(|token| token.span.end == before.span.end);
                self.trailing_comma(last.map_or(0, |last| last + 1), "connection");
                connections.pop();
            }
            _ => {}
        }
        connections
    }

    fn trailing_comma(&mut self, token: usize, after: &str) {
        let span = self.tokens[token].span;
        let warning = Diagnostic::new(
            Code::TrailingComma,
            format!("a comma follows the last {after}"),
        )
        .label(span, "nothing comes after this")
        .help("remove it; some tools refuse it, and others read an extra, nameless port");
        self.context
            .diagnostics
            .push(warning.replace(span, "", true));
    }

    pub fn generate(&mut self, generate: Generate) -> usize {
        self.item(Item::Generate(Box::new(generate)))
    }

    pub fn block(&mut self, label: Option<Name>, members: &[usize], start: u32, end: u32) -> usize {
        let items = self
            .items
            .split_off(members.first().copied().unwrap_or(self.items.len()));
        let block = self.tree().add_block(Block {
            label,
            items,
            is_bare: false,
            span: Span { start, end },
        });
        self.generate(Generate::Block(block))
    }

    /// What a `for`, `if` or `case` governs, as a block whether or not it is written as one.
    pub fn body(&mut self, first: usize, start: u32, end: u32) -> BlockId {
        let items = self.items.split_off(first);
        if let [Item::Generate(only)] = &items[..]
            && let Generate::Block(block) = **only
        {
            return block;
        }
        self.tree().add_block(Block {
            label: None,
            items,
            is_bare: true,
            span: Span { start, end },
        })
    }

    pub fn edge_separator(&mut self, word: GateKind, start: u32, end: u32) {
        if word != GateKind::Or {
            let span = Span { start, end };
            let diagnostic = Diagnostic::new(
                Code::SyntaxError,
                format!("edges are joined by `or`, not by `{}`", word.name()),
            );
            self.context.diagnostics.push(
                diagnostic
                    .label(span, "any one of them starts the block")
                    .suggest(span, Some("or")),
            );
        }
    }

    pub fn process(&mut self, edges: Vec<Edge>, body: StatementId, start: u32, end: u32) -> usize {
        self.item(Item::Process(Box::new(Process {
            is_latch: edges.is_empty(),
            edges,
            body,
            span: Span { start, end },
        })))
    }

    pub fn header(
        &mut self,
        keyword: TokenKind,
        name: Name,
        mut entries: Vec<HeaderEntry>,
    ) -> Parsed {
        let mut module = Module {
            is_primitive: keyword == TokenKind::Primitive,
            ..Module::new(name, Provenance::Design)
        };
        if entries
            .pop_if(|last| matches!(last, HeaderEntry::Empty))
            .is_some()
            && !entries.is_empty()
        {
            self.trailing_comma(self.tokens.len() - 3, "port");
        }
        let mut declared: Vec<Box<Declaration>> = Vec::new();
        for entry in entries {
            let port = match entry {
                HeaderEntry::Declared(declaration) => {
                    let name = declaration.nets[0].name;
                    declared.push(declaration);
                    Port {
                        name,
                        nets: Some(self.tree().reference(name)),
                    }
                }
                HeaderEntry::Nets(nets) => match self.tree()[nets] {
                    Expr {
                        kind: ExprKind::Name { symbol, .. },
                        span,
                    } => {
                        // In an ANSI header, a bare name continues the declaration before it.
                        declared
                            .last_mut()
                            .into_iter()
                            .for_each(|last| last.nets.push(Name { symbol, span }.into()));
                        Port {
                            name: Name { symbol, span },
                            nets: Some(nets),
                        }
                    }
                    Expr { span, .. } => Port {
                        name: Name {
                            symbol: Symbol::NONE,
                            span,
                        },
                        nets: Some(nets),
                    },
                },
                HeaderEntry::Named(name, nets) => Port { name, nets },
                HeaderEntry::Empty => Port {
                    name: Name {
                        symbol: Symbol::NONE,
                        span: name.span,
                    },
                    nets: None,
                },
            };
            module.ports.push(port);
        }
        self.items(declared.into_iter().map(Item::Declaration));
        Parsed::Header(Box::new(module))
    }
}
