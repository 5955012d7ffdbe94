//! The error for a name that is not declared, with a guess at what was meant.

use super::entities::Entity;
use super::place::Place;
use super::scopes::{Mode, Scopes};
use super::symbols::ObjectKind;
use crate::circuit::ScopeId;
use crate::diagnostic::{Code, Diagnostic, Reported};
use crate::elaborate::body::FinishedModules;
use crate::elaborate::context::Context;
use crate::elaborate::report::Reporter;
use crate::source::Span;
use crate::support::names::Symbol;
use crate::support::typo::nearest;
use crate::syntax::{ExprId, Name, verilog_identifier};

/// A name that was looked up and not found.
pub(crate) struct UnknownName<'a> {
    pub context: Context<'a>,
    pub scopes: &'a Scopes<'a>,
    pub finished: &'a FinishedModules,
    /// The scope that the expression stands in.
    pub scope: ScopeId,
    pub mode: Mode,
    pub name: Name,
    /// Where the name was looked for, which a dotted path may have led elsewhere.
    pub place: Place,
    /// The select that follows the name, if any does.
    pub select: Option<ExprId>,
}

impl UnknownName<'_> {
    pub fn report(&self, reporter: &mut Reporter) -> Reported {
        let is_place_partial = match self.place.instance {
            Some(instance) => self.finished.body(instance.layout).is_partial,
            None => reporter.is_partial(),
        };
        if is_place_partial || reporter.is_muted() || reporter.is_poisoned(self.name.symbol) {
            return Reported;
        }

        if let Some(error) = self.foreign_word() {
            // Each use needs its own edit, so only the other mistakes are told once for a name.
            if !error
                .replacements
                .iter()
                .any(|replacement| replacement.certain)
            {
                reporter.poison(self.name.symbol);
            }
            return reporter.report(error);
        }

        let similar = if reporter.budget.may_suggest() {
            self.similar_name()
        } else {
            None
        };
        let mut error = self.with_suggestion(self.not_declared(), similar);

        // One missing declaration is one mistake, and the net that was meant may lack a driver
        // because of it.
        reporter.poison(self.name.symbol);
        if let Some(similar) = similar {
            reporter.poison(similar);
            if self.place.instance.is_none() && self.mode != Mode::Probe {
                error = self.with_unused_declaration(error, similar, reporter);
            }
        }
        reporter.report(error)
    }

    pub(super) fn text(&self) -> &str {
        self.context.text(self.name.symbol)
    }

    fn not_declared(&self) -> Diagnostic {
        let text = self.text();
        let help = match self.mode {
            Mode::Constant { .. } => {
                format!("declare it before this, as in `parameter {text} = 8;`")
            }
            Mode::Probe => {
                "name a port or net of the top module, or one in an instance, as in `u1.carry`"
                    .into()
            }
            Mode::Wiring | Mode::Power if self.scopes.execution.is_running() => {
                format!(
                    "declare it before the block, as in `reg {text};`, or as `integer {text};` if it counts a loop"
                )
            }
            Mode::Wiring | Mode::Power => {
                format!("declare it, as in `wire {};`", verilog_identifier(text))
            }
        };
        let kind = if self.mode.is_constant() {
            "parameter"
        } else {
            "net"
        };

        Diagnostic::new(Code::UnknownNet, format!("there is no {kind} `{text}`"))
            .label(self.name.span, "not declared")
            .help(help)
    }

    /// The name most like this one, of those that could stand in its place.
    fn similar_name(&self) -> Option<Symbol> {
        let is_in_own_scope = self.place.instance.is_none() && self.place.scope == self.scope;
        let visible_scopes = if is_in_own_scope {
            self.scopes.enclosing(self.scope).collect()
        } else {
            vec![self.place.scope]
        };

        let symbols = self.place.namespace(self.scopes, self.finished).symbols;
        let could_stand_here = |entity| match entity {
            Entity::Net(_) => !self.mode.is_constant(),
            Entity::Object(object) => !matches!(symbols.object(object).kind, ObjectKind::Gate),
        };
        let mut candidates: Vec<_> = symbols
            .entities
            .iter()
            .filter(|entry| visible_scopes.contains(&entry.scope) && could_stand_here(entry.entity))
            .map(|entry| entry.symbol)
            .collect();

        // The order decides between names that are equally near, so it must not be a hash table's.
        candidates.sort_unstable();
        let named = |symbol| (self.context.text(symbol), symbol);
        nearest(self.text(), candidates.into_iter().map(named))
    }

    fn with_suggestion(&self, error: Diagnostic, similar: Option<Symbol>) -> Diagnostic {
        if let Some(select) = self.select
            && let Some(twin) = escaped_twin(self.context, self.scopes, self.scope, select)
        {
            return error
                .suggest(self.context.span(select), Some(twin))
                .note("the backslash makes the brackets part of one name, which a space ends");
        }

        let similar = similar.map(|symbol| verilog_identifier(self.context.text(symbol)));
        error.suggest(self.span_to_replace(), similar)
    }

    /// The span of a name at the end of a path is that of the whole path.
    fn span_to_replace(&self) -> Span {
        let span = self.name.span;
        if self.context.sources.text(span).starts_with('\\') {
            return span;
        }

        let start = span.end.saturating_sub(self.text().len() as u32);
        Span {
            start: start.max(span.start),
            ..span
        }
    }

    /// A declaration that nothing uses may be the typo itself, and is, if several uses agree.
    fn with_unused_declaration(
        &self,
        error: Diagnostic,
        declared: Symbol,
        reporter: &mut Reporter,
    ) -> Diagnostic {
        let Some(entity) = self.scopes.find(self.scope, declared) else {
            return error;
        };
        let uses = |symbol| self.context.tree.uses(&self.scopes.module.items, symbol);
        if uses(declared) > 0 {
            return error;
        }

        // If a port is misspelled, the instances may well have it right.
        if let Entity::Net(net) = entity
            && self.scopes.symbols.facts(net).is_in_header
        {
            reporter.mark_opaque();
        }

        let span = self.scopes.declaration_of(entity);
        let declared = self.context.text(declared);
        let mut error = error.label(
            span,
            format!("`{declared}` is declared here, and never used"),
        );
        if uses(self.name.symbol) <= 1 {
            return error;
        }

        error.labels.reverse();
        error.replacements.clear();
        let name = verilog_identifier(self.text());
        error
            .help(format!(
                "if the typo is in the declaration, write `{name}` there"
            ))
            .replace(span, &*name, false)
    }
}

/// The escaped name `\k[2] `, if `select` is written `k[2]` and something has that name.
pub(crate) fn escaped_twin(
    context: Context,
    scopes: &Scopes,
    scope: ScopeId,
    select: ExprId,
) -> Option<String> {
    let text = context.text_without_spaces(context.span(select));
    let symbol = context.tree.names.find(&text)?;
    let is_declared = scopes.find(scope, symbol).is_some();
    is_declared.then(|| verilog_identifier(&text).into())
}
