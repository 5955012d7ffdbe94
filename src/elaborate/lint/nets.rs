//! Nets without a driver or without a reader, and the typos that make them.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::circuit::{Layout, LayoutId, Net, split_index};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Severity};
use crate::elaborate::body::{Body, NetFacts};
use crate::elaborate::cells::builder::Cell;
use crate::elaborate::{ElaboratedModules, Request};
use crate::source::Span;
use crate::support::names::Names;
use crate::support::typo::nearest;
use crate::syntax::{Direction, verilog_identifier};

/// The undriven cells that matter in some instance, each with what it reaches.
pub(in crate::elaborate) type Reached = FxHashMap<(LayoutId, usize), String>;

pub(in crate::elaborate) struct NetCheck<'a> {
    modules: &'a ElaboratedModules,
    names: &'a Names,
    reached: &'a Reached,
    diagnostics: &'a mut Diagnostics,
    /// What an undriven net is, if it reaches an output.
    severity: Severity,
    /// Shown only if there is no error, of which they may be consequences.
    warnings: Diagnostics,
    /// Each search for a similar name reads all the module's names.
    searches_left: usize,
}

/// A module's nets, with what is known of each.
#[derive(Clone, Copy)]
struct Nets<'a> {
    id: LayoutId,
    body: &'a Body,
    layout: &'a Layout,
}

impl<'a> Nets<'a> {
    fn iter(self) -> impl Iterator<Item = (&'a Net, NetFacts)> + Clone {
        self.layout.nets.iter().zip(self.body.facts.iter().copied())
    }

    fn driver(self, net: &Net) -> Option<Span> {
        net.cells()
            .find(|&cell| self.body.cells[cell] != Cell::Open)
            .map(|cell| self.layout.spans[cell])
    }
}

fn is_idle(facts: NetFacts) -> bool {
    !facts.is_read && facts.direction.is_none() && !facts.is_excused
}

impl<'a> NetCheck<'a> {
    pub fn new(
        modules: &'a ElaboratedModules,
        request: &Request,
        reached: &'a Reached,
        diagnostics: &'a mut Diagnostics,
    ) -> Self {
        let severity = if request.x_as.is_some() {
            Severity::Warning
        } else {
            Severity::Error
        };
        Self {
            modules,
            names: &modules.hierarchy.names,
            reached,
            diagnostics,
            severity,
            warnings: Diagnostics::default(),
            searches_left: 60,
        }
    }

    pub fn run(mut self) {
        for (index, (body, layout)) in self
            .modules
            .bodies
            .iter()
            .zip(&self.modules.hierarchy.layouts)
            .enumerate()
        {
            if !body.is_partial {
                self.check(Nets {
                    id: LayoutId::new(index),
                    body,
                    layout,
                });
            }
        }
        if !self.diagnostics.has_errors() {
            self.diagnostics.absorb(self.warnings);
        }
    }

    fn add(&mut self, nets: Nets, diagnostic: Diagnostic) {
        if diagnostic.is_error() {
            self.diagnostics.report(diagnostic);
        } else if !nets.layout.is_library {
            self.warnings.report(diagnostic);
        }
    }

    fn check(&mut self, nets: Nets<'a>) {
        let mut miswirings = nets.body.miswirings.iter().cloned();
        let mut explained = FxHashSet::default();
        for (net, facts) in nets.iter().filter(|(_, facts)| !facts.is_excused) {
            let is_needed = |&cell: &usize| {
                nets.layout.spans[cell] != Span::NONE
                    || facts.direction == Some(Direction::Output) && facts.is_in_header
            };
            let open = || {
                net.cells()
                    .filter(|&cell| nets.body.cells[cell] == Cell::Open)
            };
            let reaching =
                open().find_map(|cell| Some((cell, Some(self.reached.get(&(nets.id, cell))?))));
            let Some((cell, reaches)) =
                reaching.or_else(|| open().find(is_needed).map(|cell| (cell, None)))
            else {
                continue;
            };
            let name = if open().count() == net.cells().len() {
                nets.layout.net_name(net, self.names)
            } else {
                nets.layout.bit_name(net, cell, self.names)
            };
            let severity = if reaches.is_some() {
                self.severity
            } else {
                Severity::Warning
            };
            // A driver on the wrong net leaves the right one without: one mistake.
            let diagnostic = match (severity == Severity::Error)
                .then(|| miswirings.next())
                .flatten()
            {
                Some(miswiring) => miswiring
                    .severity(severity)
                    .label(net.span, format!("`{name}` has no driver; was it meant?")),
                None => self
                    .undriven(nets, (net, facts), (cell, &name), reaches, &mut explained)
                    .severity(severity),
            };
            self.add(nets, diagnostic);
        }
        miswirings.for_each(|miswiring| self.add(nets, miswiring));
        for open in &nets.body.open_inputs {
            let reaches = self.reached.get(&(nets.id, open.cell.index()));
            let noted = reaches
                .into_iter()
                .fold(open.diagnostic.clone(), |diagnostic, what| {
                    diagnostic.note(format!("it reaches {what}"))
                });
            self.add(
                nets,
                noted.severity(if reaches.is_some() {
                    self.severity
                } else {
                    Severity::Warning
                }),
            );
        }
        for (net, facts) in nets
            .iter()
            .filter(|&(net, facts)| is_idle(facts) && !explained.contains(&net.first))
        {
            let warning = self.unused(nets, net, facts);
            self.add(nets, warning);
        }
    }

    /// The net whose name is most like this one's, of those that `is_likely` and then `is_possible`.
    fn similar(
        &mut self,
        nets: Nets<'a>,
        net: &Net,
        is_likely: impl Fn(&Net, NetFacts) -> bool,
        is_possible: bool,
    ) -> Option<(&'a Net, NetFacts)> {
        self.searches_left = self.searches_left.checked_sub(1)?;
        let (name, others) = (
            self.names.text(net.name),
            nets.iter().filter(|(other, _)| other.name != net.name),
        );
        let named = |found: (&'a Net, NetFacts)| (self.names.text(found.0.name), found);
        nearest(
            name,
            others
                .clone()
                .filter(|&(other, facts)| is_likely(other, facts))
                .map(named),
        )
        .or_else(|| is_possible.then(|| nearest(name, others.map(named)))?)
    }

    fn undriven(
        &mut self,
        nets: Nets<'a>,
        (net, facts): (&Net, NetFacts),
        (cell, name): (usize, &str),
        reaches: Option<&String>,
        explained: &mut FxHashSet<u32>,
    ) -> Diagnostic {
        let read = Some(nets.layout.spans[cell]).filter(|&span| span != Span::NONE);
        let effect = reaches.map_or("no output depends on it".into(), |what| {
            format!("this reaches {what}")
        });
        let plain = match read.filter(|_| facts.direction != Some(Direction::Output)) {
            Some(read) => Diagnostic::new(
                Code::UndrivenNet,
                format!("`{name}` is read, but nothing drives it"),
            )
            .label(read, effect),
            None if facts.direction.is_some() => {
                Diagnostic::new(Code::UndrivenNet, format!("nothing drives output `{name}`"))
                    .label(net.span, "declared here")
            }
            None => Diagnostic::new(Code::UndrivenNet, format!("nothing drives `{name}`"))
                .label(net.span, effect),
        };
        let plain = plain.help("make it the output of a gate, or an input of the design");
        let text = self.names.text(net.name);
        let vector = split_index(text)
            .filter(|_| facts.is_implicit)
            .and_then(|(base, _)| {
                nets.iter()
                    .find(|(other, _)| self.names.text(other.name) == base)
            });
        if vector.is_some() {
            return plain
                .suggest(net.span, Some(text))
                .note("with a backslash, the brackets are part of the name and select nothing");
        }
        let is_unread_input =
            |facts: NetFacts| facts.direction == Some(Direction::Input) && !facts.is_read;
        let is_orphan = |other: &Net, facts| {
            is_idle(facts) && nets.driver(other).is_some()
                || is_unread_input(facts) && read.is_some()
        };
        let Some((other, other_facts)) = self.similar(nets, net, is_orphan, facts.is_implicit)
        else {
            return if facts.is_implicit {
                plain.note(format!(
                    "`{text}` is not declared, so this use made a new net"
                ))
            } else {
                plain
            };
        };
        let other_name = self.names.text(other.name);
        if let Some(read) = read.filter(|_| is_unread_input(other_facts)) {
            return plain
                .label(other.span, format!("input `{other_name}` is unused"))
                .suggest(read, Some(verilog_identifier(other_name)));
        }
        let Some(driver) = nets.driver(other).filter(|_| is_idle(other_facts)) else {
            return plain.suggest(net.span, Some(verilog_identifier(other_name)));
        };
        explained.insert(other.first);
        if other_facts.is_implicit && !facts.is_implicit {
            // The undeclared one is the typo.
            let mut typo = Diagnostic::new(
                Code::UndrivenNet,
                format!("nothing drives `{name}`, but the undeclared `{other_name}` is driven"),
            )
            .label(
                driver,
                format!("`{other_name}` is driven here, and never read"),
            )
            .suggest(other.span, Some(verilog_identifier(text)));
            typo.labels.extend(plain.labels);
            return typo;
        }
        let labelled = plain.label(
            driver,
            format!("`{other_name}` is driven here, and never read"),
        );
        match read.filter(|_| facts.direction.is_none() && net.cells().len() == 1) {
            Some(read) => labelled.suggest(read, Some(verilog_identifier(other_name))),
            None => labelled,
        }
    }

    fn unused(&mut self, nets: Nets<'a>, net: &Net, facts: NetFacts) -> Diagnostic {
        let name = self.names.text(net.name);
        let (span, message, label) = match nets.driver(net) {
            Some(driver) => (
                driver,
                format!("`{name}` is driven, but never read"),
                "its value goes nowhere",
            ),
            None => (
                net.span,
                format!("`{name}` is declared, but never used"),
                "nothing drives or reads it",
            ),
        };
        let diagnostic = Diagnostic::new(Code::UnusedNet, message)
            .label(span, label)
            .help("connect it, or remove it");
        if nets.driver(net).is_some() || facts.is_implicit {
            return diagnostic;
        }
        let near = self.similar(nets, net, |_, other| other.is_implicit, false);
        diagnostic.suggest(
            net.span,
            near.map(|(other, _)| verilog_identifier(self.names.text(other.name))),
        )
    }
}
