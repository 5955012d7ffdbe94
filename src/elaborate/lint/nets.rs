//! Finds the nets that have no driver or no reader, and decides how much each matters.
//!
//! An undriven bit is an error if it reaches an output in some instance, and else a warning.

use rustc_hash::FxHashSet;

use super::module_nets::{KnownNet, ModuleNets, SearchBudget};
use super::undriven::UndrivenNet;
use crate::circuit::{Hierarchy, LayoutId};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Severity};
use crate::elaborate::body::Body;
use crate::elaborate::cells::Cell;
use crate::elaborate::flatten::NetFindings;
use crate::elaborate::lower::{driven_input, multiple_drivers};
use crate::syntax::{Direction, verilog_identifier};

/// `x_as` is the value that the user chose for undriven nets, with which they are only warnings.
pub(crate) fn check_nets(
    bodies: &[Body],
    hierarchy: &Hierarchy,
    findings: &NetFindings,
    x_as: Option<bool>,
    diagnostics: &mut Diagnostics,
) {
    let mut check = NetCheck {
        findings,
        reaching_severity: match x_as {
            Some(_) => Severity::Warning,
            None => Severity::Error,
        },
        errors: diagnostics,
        warnings: Diagnostics::default(),
        searches: SearchBudget::default(),
    };

    for (index, (body, layout)) in bodies.iter().zip(&hierarchy.layouts).enumerate() {
        if !body.is_partial {
            check.check_module(ModuleNets {
                id: LayoutId::new(index),
                body,
                layout,
                names: &hierarchy.names,
            });
        }
    }

    let warnings = check.warnings;
    if !diagnostics.has_errors() {
        diagnostics.absorb(warnings);
    }
}

/// The state of the check, over all the modules of a design.
struct NetCheck<'a> {
    findings: &'a NetFindings,
    /// What an undriven bit is, if it reaches an output.
    reaching_severity: Severity,
    errors: &'a mut Diagnostics,
    /// These are shown only if there is no error, of which they may be consequences.
    warnings: Diagnostics,
    searches: SearchBudget,
}

/// The nets that were named as the other half of a typo, by their first cells.
type TypoPartners = FxHashSet<u32>;

impl<'a> NetCheck<'a> {
    fn check_module(&mut self, module: ModuleNets<'a>) {
        let explained = self.check_drivers(module);
        self.check_open_inputs(module);

        for known in module.iter() {
            if known.is_unused() && !explained.contains(&known.net.first) {
                let warning = self.unused_net(module, known);
                self.report(module, warning.pedantic_if(known.facts.is_spare));
            }
        }
    }

    /// Reports the undriven nets, and the miswirings that were kept to be told with them.
    fn check_drivers(&mut self, module: ModuleNets<'a>) -> TypoPartners {
        let mut miswirings = self.miswirings(module).into_iter();
        let mut explained = TypoPartners::default();

        for known in module.iter() {
            let Some(undriven) = self.find_undriven(module, known) else {
                continue;
            };
            let severity = self.severity(undriven.reaches);

            // A driver on the wrong net leaves the right one without, and that is one mistake.
            let diagnostic = if severity == Severity::Error
                && let Some(miswiring) = miswirings.next()
            {
                let label = format!("`{}` has no driver; was it meant?", undriven.name());
                miswiring.label(known.net.span, label)
            } else {
                let explanation = undriven.explain(&mut self.searches);
                if let Some(partner) = explanation.unread_partner {
                    explained.insert(partner.net.first);
                }
                explanation.diagnostic
            };
            self.report_open(module, diagnostic, undriven.reaches);
        }

        for miswiring in miswirings {
            self.report(module, miswiring);
        }
        explained
    }

    /// Those that were found while the module was built, and the drivers that are one too many.
    fn miswirings(&self, module: ModuleNets) -> Vec<Diagnostic> {
        let mut miswirings = module.body.miswirings.clone();
        let mut reported = FxHashSet::default();

        for driver in &module.body.buses.drivers {
            let cell = driver.net.index();
            if !self
                .findings
                .conflicts
                .contains(&(module.cell(cell), driver.span))
                || !reported.insert(driver.span)
            {
                continue;
            }
            let Some(net) = module.layout.net_at(cell) else {
                continue;
            };

            let net = &module.layout.nets[net];
            let name = module.layout.bit_name(net, cell, module.names);
            miswirings.push(match module.body.cells[cell] {
                Cell::Port => driven_input(&name, driver.span, net.span),
                _ => multiple_drivers(&name, driver.span, module.layout.spans[cell]),
            });
        }
        miswirings
    }

    /// The net's first undriven bit that reaches an output, or else the first that is needed.
    fn find_undriven(
        &self,
        module: ModuleNets<'a>,
        known: KnownNet<'a>,
    ) -> Option<UndrivenNet<'a>> {
        let facts = known.facts;
        if facts.is_poisoned {
            return None;
        }

        let is_output = facts.direction == Some(Direction::Output) && facts.is_in_header;
        let matters = |&cell: &usize| self.reaches(module, cell).is_some();
        let is_needed = |&cell: &usize| {
            (is_output || module.reader(cell).is_some()) && !self.is_driven_elsewhere(module, cell)
        };
        let cell = module
            .open_cells(known)
            .find(matters)
            .or_else(|| module.open_cells(known).find(is_needed))?;

        Some(UndrivenNet {
            module,
            known,
            cell,
            reaches: self.reaches(module, cell),
        })
    }

    fn check_open_inputs(&mut self, module: ModuleNets) {
        for open in &module.body.connections.open_inputs {
            let reaches = self.reaches(module, open.cell.index());
            if reaches.is_none() && self.is_driven_elsewhere(module, open.cell.index()) {
                continue;
            }

            let mut diagnostic = open.diagnostic.clone();
            if let Some(what) = reaches {
                diagnostic = diagnostic.note(format!("it reaches {what}"));
            }

            self.report_open(module, diagnostic, reaches);
        }
    }

    fn unused_net(&mut self, module: ModuleNets, known: KnownNet) -> Diagnostic {
        let name = module.name(known);
        let unused =
            |message| Diagnostic::new(Code::UnusedNet, message).help("connect it, or remove it");

        if let Some(driver) = module.driver(known) {
            return unused(format!("`{name}` is driven, but never read"))
                .label(driver, "its value goes nowhere");
        }

        let warning = unused(format!("`{name}` is declared, but never used"))
            .label(known.net.span, "nothing drives or reads it");
        if known.facts.is_implicit || !self.searches.may_search() {
            return warning;
        }

        // The uses that it was declared for may have made an implicit net of another spelling.
        let similar = module.most_similar(known, |other| other.facts.is_implicit);
        let similar = similar.map(|other| verilog_identifier(module.name(other)));
        warning.suggest(known.net.span, similar)
    }

    /// What an undriven cell reaches, in words, if it reaches any output or question.
    fn reaches(&self, module: ModuleNets, cell: usize) -> Option<&'a str> {
        self.findings
            .reach
            .get(&module.cell(cell))
            .map(String::as_str)
    }

    fn is_driven_elsewhere(&self, module: ModuleNets, cell: usize) -> bool {
        self.findings.driven_elsewhere.contains(&module.cell(cell))
    }

    fn severity(&self, reaches: Option<&str>) -> Severity {
        match reaches {
            Some(_) => self.reaching_severity,
            None => Severity::Warning,
        }
    }

    /// Reports a bit without a driver. If it reaches an output, the value that the user chose for it
    /// matters, so even a library's module gets the warning.
    fn report_open(&mut self, module: ModuleNets, diagnostic: Diagnostic, reaches: Option<&str>) {
        let diagnostic = diagnostic.severity(self.severity(reaches));
        if reaches.is_some() && !diagnostic.is_error() {
            self.warnings.report(diagnostic);
        } else {
            self.report(module, diagnostic);
        }
    }

    fn report(&mut self, module: ModuleNets, diagnostic: Diagnostic) {
        if diagnostic.is_error() {
            self.errors.report(diagnostic);
        } else if !module.layout.is_library {
            self.warnings.report(diagnostic);
        }
    }
}
