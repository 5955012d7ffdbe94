//! Makes a netlist of an AIGER file.

use rustc_hash::{FxHashMap, FxHashSet};

use super::parse::Graph;
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::formats::netlist::{Netlist, Timing};
use crate::formats::text::{Text, malformed};
use crate::source::{FileId, Span};
use crate::syntax::{Direction, ExprId, GateKind, Name, ParseContext, Provenance};

pub(crate) fn read_aiger(
    file: FileId,
    binary_gates: &[[u32; 2]],
    provenance: Provenance,
    context: &mut ParseContext,
) {
    let text = Text::new(file, context.sources);
    let first = text.lines().next().unwrap_or(&text.text);
    let mut netlist = Netlist::new(context.tree, &text.stem, text.span(first), provenance);
    if let Err(diagnostic) =
        Graph::read(&text, binary_gates).and_then(|graph| graph.build(&mut netlist))
    {
        netlist.reject(*diagnostic);
    }
    netlist.finish();
}

/// The net of each variable, and of its negation.
struct Nets<'n, 'a> {
    netlist: &'n mut Netlist<'a>,
    of_literal: FxHashMap<u32, Name>,
}

impl Nets<'_, '_> {
    fn define(&mut self, literal: u32, name: Name, span: Span) -> Result<(), Box<Diagnostic>> {
        if literal < 2 || literal % 2 == 1 {
            return Err(malformed(
                span,
                format!("literal {literal} cannot be defined"),
                "an input, latch or gate has an even literal, from 2 up",
            ));
        }
        let Some(earlier) = self.of_literal.insert(literal, name) else {
            return Ok(());
        };
        let twice = Diagnostic::new(
            Code::MultipleDrivers,
            format!("literal {literal} is defined twice"),
        )
        .label(span, "again here");
        Err(twice
            .label(earlier.span, "first here")
            .help("give each input, latch and gate its own variable")
            .into())
    }

    fn read(&mut self, literal: u32, span: Span) -> ExprId {
        if literal < 2 {
            return self.netlist.constant(literal == 1, span);
        }
        let name = self.of_literal.get(&literal).copied().unwrap_or_else(|| {
            let name = self.netlist.hidden_net(&format!("n{literal}"), span);
            self.of_literal.insert(literal, name);
            if literal % 2 == 1 {
                let plain = self.read(literal - 1, span);
                self.netlist.gate(GateKind::Not, name, &[plain], span);
            }
            name
        });
        self.netlist.tree.reference(Name { span, ..name })
    }
}

impl Graph<'_> {
    /// A name that its side of the ports does not have yet.
    fn port(
        &self,
        kind: char,
        position: usize,
        span: Span,
        taken: &mut FxHashSet<String>,
        netlist: &mut Netlist,
    ) -> Name {
        let (mut text, span) = self
            .symbols
            .get(&(kind, position))
            .map_or((format!("{kind}{position}"), span), |&(name, span)| {
                (name.into(), span)
            });
        while !taken.insert(text.clone()) {
            text = format!("{text}${kind}{position}");
        }
        netlist.net(&text, span)
    }

    fn build(&self, netlist: &mut Netlist) -> Result<(), Box<Diagnostic>> {
        let (mut nets, mut taken) = (
            Nets {
                netlist,
                of_literal: FxHashMap::default(),
            },
            FxHashSet::default(),
        );
        for (kind, entries) in [('i', &self.inputs), ('l', &self.latches)] {
            for (position, &([literal, ..], span)) in entries.iter().enumerate() {
                let name = self.port(kind, position, span, &mut taken, nets.netlist);
                nets.define(literal, name, span)?;
                if kind == 'i' {
                    nets.netlist.port(name, Direction::Input);
                }
            }
        }
        for &([literal, ..], span) in &self.gates {
            let name = nets.netlist.hidden_net(&format!("n{literal}"), span);
            nets.define(literal, name, span)?;
        }
        for &([literal, a, b], span) in &self.gates {
            let operands = [nets.read(a, span), nets.read(b, span)];
            nets.netlist
                .gate(GateKind::And, nets.of_literal[&literal], &operands, span);
        }
        for &([literal, next, _], span) in &self.latches {
            let next = nets.read(next, span);
            nets.netlist
                .storage(nets.of_literal[&literal], next, Timing::Unclocked, &[]);
        }
        let (inner, mut outer) = (taken, FxHashSet::default());
        for (kind, entries) in ['o', 'b', 'c'].into_iter().zip(&self.outputs) {
            for (position, &([literal, ..], span)) in entries.iter().enumerate() {
                let (value, mut name) = (
                    nets.read(literal, span),
                    self.port(kind, position, span, &mut outer, nets.netlist),
                );
                let text = nets.netlist.tree.text(name).to_owned();
                if inner.contains(&text) {
                    name = nets.netlist.hidden_net(&text, name.span);
                }
                nets.netlist.assign(name, value);
                nets.netlist.port(name, Direction::Output);
            }
        }
        if let Some(&(_, span)) = self.outputs[2].first() {
            let note = Diagnostic::new(
                Code::Unsupported,
                "the file's constraints are read as outputs, and not assumed",
            )
            .label(span, "the first constraint");
            nets.netlist.module.diagnostics.push(
                note.severity(Severity::Note)
                    .help("to assume one, name it: `--require c0`"),
            );
        }
        Ok(())
    }
}
