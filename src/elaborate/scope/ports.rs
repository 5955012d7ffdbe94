//! Matches a module's header with its declarations.

use crate::circuit::{Bounds, ScopeId};
use crate::diagnostic::{Code, Diagnostic, Reported};
use crate::elaborate::body::{BodyPort, Entity};
use crate::elaborate::cells::builder::{Bits, Cell};
use crate::elaborate::module::{ModuleBuilder, duplicate_name};
use crate::support::names::Symbol;
use crate::support::typo::nearest;
use crate::syntax::{Direction, ExprId, ExprKind, Name, Port};

impl ModuleBuilder<'_, '_> {
    pub fn declare_ports(&mut self) {
        let mut undirected = Vec::new();
        for &port in &self.module.ports {
            match self.port(port, &mut undirected) {
                Ok(port) => self.body.ports.push(port),
                Err(Reported) => self.body.is_opaque = true,
            }
        }
        let nets = self.layout.nets.iter().zip(&self.body.facts);
        let unlisted = nets.filter(|(net, facts)| {
            facts.direction.is_some() && !facts.is_in_header && !self.poisoned.contains(&net.name)
        });
        let mut unlisted: Vec<_> = unlisted
            .map(|(net, _)| Name {
                symbol: net.name,
                span: net.span,
            })
            .collect();
        self.body.is_opaque |= !unlisted.is_empty();
        self.poisoned
            .extend(undirected.iter().chain(&unlisted).map(|name| name.symbol));
        let is_one_pair = undirected.len() == 1 && unlisted.len() == 1;
        // A lost declaration is one mistake, however many names it had.
        let mut lost: Option<Diagnostic> = None;
        for listed in undirected {
            let may_suggest = !unlisted.is_empty() && self.design.may_suggest();
            let candidates = unlisted
                .iter()
                .enumerate()
                .map(|(index, name)| (self.text(name.symbol), index));
            let near = if may_suggest {
                nearest(self.text(listed.symbol), candidates)
            } else {
                None
            };
            match (near.or(is_one_pair.then_some(0)), lost.take()) {
                (Some(index), earlier) => {
                    self.report(self.misspelled_port(listed, unlisted.remove(index)));
                    lost = earlier;
                }
                (None, Some(earlier)) if earlier.labels.len() < 8 => {
                    lost = Some(earlier.label(listed.span, "nor has this one"))
                }
                (None, earlier) => lost = earlier.or_else(|| Some(self.missing_direction(listed))),
            }
        }
        lost.into_iter().for_each(|lost| _ = self.report(lost));
        // A header that lists one port twice has lost another, and has its error.
        let has_lost_one = self.body.ports.len() < self.module.ports.len() && unlisted.len() == 1;
        for declared in unlisted
            .into_iter()
            .filter(|_| !has_lost_one || !self.design.diagnostics.has_errors())
            .collect::<Vec<_>>()
        {
            self.report(self.missing_port(declared));
        }
    }

    fn missing_direction(&self, listed: Name) -> Diagnostic {
        let name = self.text(listed.symbol);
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
        let (name, module) = (
            self.text(declared.symbol),
            self.text(self.module.name.symbol),
        );
        Diagnostic::new(
            Code::MissingPort,
            format!("`{name}` has a direction, but is not in the header of `{module}`"),
        )
        .label(declared.span, "declared as a port here")
        .label(self.module.name.span, "this header does not list it")
        .help(format!(
            "add `{name}` to the header, or declare it as a `wire`"
        ))
    }

    /// Of two spellings, the one that the module's body uses is taken to be right.
    fn misspelled_port(&self, listed: Name, declared: Name) -> Diagnostic {
        let (diagnostic, wrong, right, place) =
            match self.design.tree.uses(&self.module.items, listed.symbol) > 0 {
                true => (
                    self.missing_port(declared),
                    declared,
                    listed,
                    "is listed here, and has no direction",
                ),
                false => (
                    self.missing_direction(listed),
                    listed,
                    declared,
                    "is declared here, and is not in the header",
                ),
            };
        let right_text = self.text(right.symbol);
        diagnostic
            .label(right.span, format!("`{right_text}` {place}"))
            .suggest(
                wrong.span,
                Some(crate::syntax::verilog_identifier(right_text)),
            )
    }

    fn port(
        &mut self,
        Port { name, nets }: Port,
        undirected: &mut Vec<Name>,
    ) -> Result<BodyPort, Reported> {
        let mut port = BodyPort {
            name,
            direction: Direction::Input,
            bits: Bits::new(),
            bounds: None,
            signed: false,
            is_used: false,
        };
        if name.symbol != Symbol::NONE
            && let Some(earlier) = self
                .body
                .port_positions
                .insert(name.symbol, self.body.ports.len())
        {
            let earlier = self
                .body
                .ports
                .get(earlier)
                .map_or(name.span, |port| port.name.span);
            return Err(self.report(duplicate_name(self.text(name.symbol), name.span, earlier)));
        }
        let Some(expr) = nets else { return Ok(port) };
        let tree = self.design.tree;
        let mut members = Vec::new();
        for part in tree.parts(expr) {
            let base = self.base_name(part);
            match self.body.entities.get(ScopeId::MODULE, base.symbol) {
                Some(Entity::Net(net)) if self.body.facts[net as usize].direction.is_some() => {
                    self.body.facts[net as usize].is_in_header = true;
                    members.push(Some(net as usize));
                }
                _ => {
                    undirected.extend((!self.poisoned.contains(&base.symbol)).then_some(base));
                    members.push(None);
                }
            }
        }
        let members: Vec<_> = members.into_iter().collect::<Option<_>>().ok_or(Reported)?;
        let direction = self.body.facts[members[0]].direction;
        if members
            .iter()
            .any(|&net| self.body.facts[net].direction != direction)
        {
            let diagnostic = Diagnostic::new(
                Code::Unsupported,
                "this port joins nets of different directions",
            );
            return Err(self.report(
                diagnostic
                    .label(tree[expr].span, "inputs and outputs in one port")
                    .help("make it two ports"),
            ));
        }
        port.direction = direction.ok_or(Reported)?;
        port.bits = self.target(expr)?;
        port.bounds = (port.bits.len() > 1).then(|| Bounds::down_from(port.bits.len()));
        if let ExprKind::Name { .. } = tree[expr].kind {
            (port.bounds, port.signed) = (
                self.layout.nets[members[0]].bounds,
                self.body.facts[members[0]].signed,
            );
        }
        if port.direction == Direction::Input {
            self.make_input(&port);
        }
        Ok(port)
    }

    fn base_name(&self, mut expr: ExprId) -> Name {
        loop {
            let tree = self.design.tree;
            match tree[expr].kind {
                ExprKind::Index(base, _)
                | ExprKind::Slice { base, .. }
                | ExprKind::Member(base, _) => expr = base,
                ExprKind::Name { symbol, .. } => {
                    return Name {
                        symbol,
                        span: tree[expr].span,
                    };
                }
                _ => {
                    return Name {
                        symbol: Symbol::NONE,
                        span: tree[expr].span,
                    };
                }
            }
        }
    }

    fn make_input(&mut self, port: &BodyPort) {
        for &bit in &port.bits {
            if self.cells.cells[bit.index()] != Cell::Open {
                return self.second_driver(bit, port.name.span);
            }
            self.cells.set(bit, Cell::Port, port.name.span);
        }
    }

    /// After wiring: an `inout` is an output if the module drives it, and else an input.
    pub fn settle_ports(&mut self) {
        let mut ports = std::mem::take(&mut self.body.ports);
        for port in &mut ports {
            let is_read = |bit: &crate::elaborate::cells::builder::Bit| {
                self.layout
                    .net_at(bit.index())
                    .is_some_and(|net| self.body.facts[net].is_read)
            };
            port.is_used = port.bits.iter().any(is_read);
            if port.direction == Direction::Inout {
                let is_driven = port
                    .bits
                    .iter()
                    .any(|bit| self.cells.cells[bit.index()] != Cell::Open);
                port.direction = if is_driven {
                    Direction::Output
                } else {
                    Direction::Input
                };
                if !is_driven {
                    self.make_input(port);
                }
            }
        }
        self.body.ports = ports;
    }
}
