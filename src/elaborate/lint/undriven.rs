//! Explains a net that nothing drives. A typo is the usual cause, and leaves a second net of a
//! similar name that nothing reads.

use super::module_nets::{KnownNet, ModuleNets, SearchBudget};
use crate::circuit::split_index;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::{Direction, NetKind, verilog_identifier};

/// A net that has a bit without a driver.
pub(super) struct UndrivenNet<'a> {
    pub module: ModuleNets<'a>,
    pub known: KnownNet<'a>,
    /// The bit that the message is about.
    pub cell: usize,
    /// The output or question that depends on that bit, in words.
    pub reaches: Option<&'a str>,
}

/// The message for an undriven net.
pub(super) struct Explanation<'a> {
    pub diagnostic: Diagnostic,
    /// The unread net that the message names, which then needs no warning of its own.
    pub unread_partner: Option<KnownNet<'a>>,
}

impl From<Diagnostic> for Explanation<'_> {
    fn from(diagnostic: Diagnostic) -> Self {
        Self {
            diagnostic,
            unread_partner: None,
        }
    }
}

impl<'a> UndrivenNet<'a> {
    /// The name of the bit, or of the net if none of its bits is driven.
    pub fn name(&self) -> String {
        let ModuleNets { layout, names, .. } = self.module;
        match self.module.driver(self.known) {
            Some(_) => layout.bit_name(self.known.net, self.cell, names),
            None => layout.net_name(self.known.net, names),
        }
    }

    pub fn explain(&self, searches: &mut SearchBudget) -> Explanation<'a> {
        let plain = self.plain_message();
        let text = self.module.name(self.known);

        if self.known.facts.has_ignored_value {
            return self.ignored_value().into();
        }
        if self.is_escaped_select() {
            return plain
                .suggest(self.known.net.span, Some(text))
                .note("with a backslash, the brackets are part of the name and select nothing")
                .into();
        }

        if searches.may_search()
            && let Some(similar) = self.likely_meant()
        {
            return self.explain_typo(plain, similar);
        }

        if self.known.facts.is_implicit {
            let note = format!("`{text}` is not declared, so this use made a new net");
            return plain.note(note).into();
        }
        plain.into()
    }

    fn reader(&self) -> Option<Span> {
        self.module.reader(self.cell)
    }

    fn plain_message(&self) -> Diagnostic {
        let name = self.name();
        let declaration = self.known.net.span;
        let direction = self.known.facts.direction;
        let effect = match self.reaches {
            Some(what) => format!("this reaches {what}"),
            None => "no output depends on it".into(),
        };

        let undriven = |message| Diagnostic::new(Code::UndrivenNet, message);
        let diagnostic = match self.reader() {
            Some(reader) if direction != Some(Direction::Output) => {
                undriven(format!("`{name}` is read, but nothing drives it")).label(reader, effect)
            }
            _ if direction.is_some() => undriven(format!("nothing drives output `{name}`"))
                .label(declaration, "declared here"),
            _ => undriven(format!("nothing drives `{name}`")).label(declaration, effect),
        };
        diagnostic.help(match direction {
            Some(Direction::Output) => "drive it with a gate, an `assign` or an `always` block; if it comes from outside, make it an `input`",
            _ => "make it the output of a gate or of an `assign`, or an input of the design",
        })
    }

    /// `reg y = a & b;`, or `wire t = a & b;` inside a block.
    fn ignored_value(&self) -> Diagnostic {
        let name = self.module.name(self.known);
        let (message, help) = if self.known.facts.kind.is_some_and(NetKind::is_variable) {
            (
                format!(
                    "the value in the declaration of the variable `{name}` is only a first value, and does not follow its inputs"
                ),
                "declare it as a `wire` outside any block, or assign it in a statement of its own",
            )
        } else {
            (
                format!(
                    "the wire `{name}` is declared inside a procedural block, where no wire can be"
                ),
                "move its declaration out of the block, above the `always`",
            )
        };
        Diagnostic::new(Code::UndrivenNet, message)
            .label(self.known.net.span, "so nothing drives this")
            .help(help)
    }

    /// Whether it is an implicit net such as `\k[2] `, in a module that has a net `k`.
    fn is_escaped_select(&self) -> bool {
        let module = self.module;
        match split_index(module.name(self.known)) {
            Some((base, _)) if self.known.facts.is_implicit => {
                module.iter().any(|other| module.name(other) == base)
            }
            _ => false,
        }
    }

    /// A similar net whose value goes nowhere. An undeclared name may be a typo for any net.
    fn likely_meant(&self) -> Option<KnownNet<'a>> {
        let module = self.module;
        let goes_nowhere = |other: KnownNet| {
            (other.is_unused() && module.driver(other).is_some())
                || (other.is_unread_input() && self.reader().is_some())
        };

        match module.most_similar(self.known, goes_nowhere) {
            None if self.known.facts.is_implicit => module.most_similar(self.known, |_| true),
            found => found,
        }
    }

    fn explain_typo(&self, plain: Diagnostic, similar: KnownNet<'a>) -> Explanation<'a> {
        let similar_name = self.module.name(similar);
        let suggestion = Some(verilog_identifier(similar_name));

        if similar.is_unread_input()
            && let Some(reader) = self.reader()
        {
            return plain
                .label(
                    similar.net.span,
                    format!("input `{similar_name}` is unused"),
                )
                .suggest(reader, suggestion)
                .into();
        }

        if similar.is_unused()
            && let Some(driver) = self.module.driver(similar)
        {
            return Explanation {
                diagnostic: self.with_unread_partner(plain, similar, driver),
                unread_partner: Some(similar),
            };
        }
        plain.suggest(self.known.net.span, suggestion).into()
    }

    /// The message when the text at `driver` drives a similar net that nothing reads.
    fn with_unread_partner(
        &self,
        plain: Diagnostic,
        partner: KnownNet,
        driver: Span,
    ) -> Diagnostic {
        let KnownNet { net, facts } = self.known;
        let partner_name = self.module.name(partner);
        let driven_here = format!("`{partner_name}` is driven here, and never read");

        // If only one of the two is declared, the other is the typo.
        if partner.facts.is_implicit && !facts.is_implicit {
            let name = self.name();
            let message =
                format!("nothing drives `{name}`, but the undeclared `{partner_name}` is driven");
            let declared = verilog_identifier(self.module.name(self.known));
            let mut diagnostic = Diagnostic::new(Code::UndrivenNet, message)
                .label(driver, driven_here)
                .suggest(partner.net.span, Some(declared));
            diagnostic.labels.extend(plain.labels);
            return diagnostic;
        }

        let diagnostic = plain.label(driver, driven_here);
        let is_internal_scalar = facts.direction.is_none() && net.cells().len() == 1;
        match self.reader() {
            Some(reader) if is_internal_scalar => {
                diagnostic.suggest(reader, Some(verilog_identifier(partner_name)))
            }
            _ => diagnostic,
        }
    }
}
