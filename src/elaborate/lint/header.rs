//! Explains where a module's header and its declarations of direction disagree.

use crate::diagnostic::{Code, Diagnostic};
use crate::elaborate::context::Context;
use crate::elaborate::report::Reporter;
use crate::support::typo::nearest;
use crate::syntax::{Module, Name, verilog_identifier};

const MOST_LABELS: usize = 8;

/// The names that are on only one side. Two that are alike are taken for one misspelled port.
pub(crate) struct HeaderMismatch<'a> {
    pub context: Context<'a>,
    pub module: &'a Module,
    /// These are in the header, but are not declared with a direction.
    pub undirected: Vec<Name>,
    /// These are declared with a direction, but are not in the header.
    pub unlisted: Vec<Name>,
    /// Some entry of the header could not be made a port.
    pub has_failed_port: bool,
}

impl HeaderMismatch<'_> {
    pub fn report(mut self, reporter: &mut Reporter) {
        if !self.unlisted.is_empty() {
            reporter.mark_opaque();
        }
        for name in self.undirected.iter().chain(&self.unlisted) {
            reporter.poison(name.symbol);
        }

        let without_partner = self.report_misspelled(reporter);
        if let Some(error) = self.missing_directions(&without_partner) {
            reporter.report(error);
        }

        // A header that lists one port twice has lost another, and has its error.
        if self.has_failed_port && self.unlisted.len() == 1 && reporter.has_errors() {
            return;
        }
        for &declared in &self.unlisted {
            reporter.report(self.missing_port(declared));
        }
    }

    /// Pairs undirected names with unlisted ones, which it removes. Returns the other undirected.
    fn report_misspelled(&mut self, reporter: &mut Reporter) -> Vec<Name> {
        // With one name on each side, they belong together however unlike they are.
        let is_one_pair = self.undirected.len() == 1 && self.unlisted.len() == 1;
        let mut without_partner = Vec::new();

        for &listed in &self.undirected {
            let may_suggest = !self.unlisted.is_empty() && reporter.budget.may_suggest();
            let partner = if is_one_pair {
                Some(0)
            } else if may_suggest {
                self.most_similar_unlisted(listed)
            } else {
                None
            };

            match partner {
                Some(position) => {
                    let declared = self.unlisted.remove(position);
                    reporter.report(self.misspelled_port(listed, declared));
                }
                None => without_partner.push(listed),
            }
        }
        without_partner
    }

    fn most_similar_unlisted(&self, listed: Name) -> Option<usize> {
        let names = self.unlisted.iter().map(|&name| self.text(name));
        nearest(self.text(listed), names.zip(0..))
    }

    fn text(&self, name: Name) -> &str {
        self.context.text(name.symbol)
    }

    /// A lost declaration is one mistake, however many names it had.
    fn missing_directions(&self, listed: &[Name]) -> Option<Diagnostic> {
        let (&first, others) = listed.split_first()?;
        let mut error = self.missing_direction(first);
        for other in others.iter().take(MOST_LABELS - 1) {
            error = error.label(other.span, "nor has this one");
        }
        Some(error)
    }

    fn missing_direction(&self, listed: Name) -> Diagnostic {
        let name = self.text(listed);
        Diagnostic::new(
            Code::MissingDirection,
            format!("port `{name}` has no direction"),
        )
        .label(
            listed.span,
            "listed here, but not declared as an input or output",
        )
        .help(format!("add `input {name};` or `output {name};`"))
    }

    fn missing_port(&self, declared: Name) -> Diagnostic {
        let name = self.text(declared);
        let module = self.text(self.module.name);
        let message = format!("`{name}` has a direction, but is not in the header of `{module}`");
        Diagnostic::new(Code::MissingPort, message)
            .label(declared.span, "declared as a port here")
            .label(self.module.name.span, "this header does not list it")
            .help(format!(
                "add `{name}` to the header, or declare it as a `wire`"
            ))
    }

    /// Of two spellings, the one that the module's body uses is taken to be right.
    fn misspelled_port(&self, listed: Name, declared: Name) -> Diagnostic {
        if self.context.tree.uses(&self.module.items, listed.symbol) > 0 {
            let right = self.text(listed);
            return self
                .missing_port(declared)
                .label(
                    listed.span,
                    format!("`{right}` is listed here, and has no direction"),
                )
                .suggest(declared.span, Some(verilog_identifier(right)));
        }

        let right = self.text(declared);
        self.missing_direction(listed)
            .label(
                declared.span,
                format!("`{right}` is declared here, and is not in the header"),
            )
            .suggest(listed.span, Some(verilog_identifier(right)))
    }
}
