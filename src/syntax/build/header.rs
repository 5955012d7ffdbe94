//! The action for a module's header.

use super::{Builder, Separated};
use crate::syntax::lex::{Token, TokenKind};
use crate::syntax::{Declaration, Expr, ExprId, ExprKind, Item, Module, Name, Port};

/// What stands between two commas of a header.
pub(crate) enum HeaderEntry {
    /// `input [3:0] a`, with that one net.
    Declared(Box<Declaration>),
    /// `a`, `a[3:0]` or `{a, b}`.
    Nets(ExprId),
    /// `.low(a[3:0])`
    Named(Port),
    Empty,
}

impl Builder<'_> {
    /// The module, without items. The declarations of an ANSI header are added to the builder's.
    pub fn header(
        &mut self,
        keyword: Token,
        name: Name,
        list: Option<Separated<HeaderEntry>>,
    ) -> Box<Module> {
        let mut module = Module::new(name, self.provenance);
        module.span = keyword.span;
        module.is_primitive = keyword.kind == TokenKind::Primitive;
        module.is_marked_black_box = keyword.is_marked_black_box;

        let entries = list
            .map(|list| self.without_empty_end(list))
            .unwrap_or_default();
        let mut last_declaration = None;
        for entry in entries {
            let port = match entry {
                HeaderEntry::Declared(declaration) => {
                    let name = declaration.nets[0].name;
                    last_declaration = Some(self.items.len());
                    self.add_item(Item::Declaration(declaration));
                    Port {
                        name,
                        nets: Some(self.tree().reference(name)),
                        range: None,
                    }
                }
                HeaderEntry::Nets(nets) => self.port_of_nets(nets, last_declaration),
                HeaderEntry::Named(port) => port,
                HeaderEntry::Empty => Port {
                    name: Name::anonymous(name.span),
                    nets: None,
                    range: None,
                },
            };
            module.ports.push(port);
        }
        Box::new(module)
    }

    /// `()` has no ports, and a comma before the `)` is taken for a mistake.
    fn without_empty_end(&mut self, list: Separated<HeaderEntry>) -> Vec<HeaderEntry> {
        let mut entries = list.members;
        let had_empty_end = entries
            .pop_if(|last| matches!(last, HeaderEntry::Empty))
            .is_some();

        if had_empty_end && !entries.is_empty() {
            self.report_trailing_comma(list.last_comma, "port");
        }
        entries
    }

    /// `last_declaration` is the place among the items of the header's latest declaration.
    fn port_of_nets(&mut self, nets: ExprId, last_declaration: Option<usize>) -> Port {
        let Expr { kind, span } = self.tree()[nets];
        let ExprKind::Name { symbol, .. } = kind else {
            return Port {
                name: Name::anonymous(span),
                nets: Some(nets),
                range: None,
            };
        };
        let name = Name { symbol, span };

        // In an ANSI header, a bare name continues the declaration before it.
        if let Some(index) = last_declaration
            && let Item::Declaration(declaration) = &mut self.items[index]
        {
            declaration.nets.push(name.into());
        }
        Port {
            name,
            nets: Some(nets),
            range: None,
        }
    }
}
