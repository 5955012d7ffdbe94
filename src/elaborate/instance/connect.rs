//! Connects an instance's ports to its parent's nets.

use std::ops::Range;

use crate::circuit::LayoutId;
use crate::diagnostic::{Code, Diagnostic, Reported, Severity};
use crate::elaborate::body::{BodyPort, Entity, OpenInput};
use crate::elaborate::cells::builder::{Bit, Bits, Cell, resized};
use crate::elaborate::module::ModuleBuilder;
use crate::source::Span;
use crate::support::text::{counted, quoted_list};
use crate::support::typo::nearest_name;
use crate::syntax::{
    Connection, Direction, ExprId, ExprKind, Instance, Name, Selector, verilog_identifier,
};

/// What an instance says of one port.
#[derive(Clone, Copy)]
enum Link {
    Unmentioned,
    Empty(Span),
    To(ExprId, Span),
    /// By `.*`, to the net with the port's name.
    Namesake(Span),
}

impl ModuleBuilder<'_, '_> {
    pub fn wire_instance(
        &mut self,
        instance: &Instance,
        children: Range<usize>,
    ) -> Result<(), Reported> {
        let layout = self.layout.children[children.start].layout;
        if self.design.bodies[layout.index()].is_opaque {
            return Err(Reported);
        }
        let links = self.links(instance, layout)?;
        // For each input port, its bits for all the children.
        let mut inputs: Vec<(Bits, Bits)> = Vec::new();
        let mut outcome = Ok(());
        for (position, link) in links.into_iter().enumerate() {
            let port = self.design.bodies[layout.index()].ports[position].clone();
            let bits = port.bits.len().saturating_mul(children.len());
            self.spend(bits + 1, bits, instance.name.span)?;
            let wired = match port.direction {
                _ if port.bits.is_empty() => Ok(()),
                Direction::Output => self.wire_output(&port, link, children.clone()),
                _ => self
                    .read_input(instance, &port, link, children.len(), layout)
                    .map(|values| inputs.push((port.bits, values))),
            };
            outcome = outcome.and(wired);
        }
        for (nth, child) in children.enumerate() {
            let start = self.body.bindings.len() as u32;
            for (bits, values) in &inputs {
                let share = &values[nth * bits.len() % values.len()..];
                self.body
                    .bindings
                    .extend(bits.iter().copied().zip(share.iter().copied()));
            }
            self.body.bound[child] = start..self.body.bindings.len() as u32;
        }
        outcome
    }

    pub fn check_one_style(&mut self, connections: &[Connection]) -> Result<(), Reported> {
        let by_position = |connection: &&Connection| matches!(connection.to, Selector::Position);
        let positional = connections.iter().filter(by_position).count();
        if positional == 0 || positional == connections.len() {
            return Ok(());
        }
        let odd = connections
            .iter()
            .find(|connection| by_position(connection) == (positional * 2 <= connections.len()));
        let diagnostic = Diagnostic::new(
            Code::SyntaxError,
            "connections by name and by position are mixed",
        )
        .label(
            odd.map_or(Span::NONE, |odd| odd.span),
            "this one is unlike the others",
        )
        .help("write them all as `.name(value)`, or all as plain values");
        Err(self.report(diagnostic))
    }

    pub fn connected_twice(
        &mut self,
        what: &str,
        name: Name,
        again: Span,
        first: Span,
    ) -> Reported {
        let diagnostic = Diagnostic::new(
            Code::DuplicateConnection,
            format!("{what} `{}` is connected twice", self.text(name.symbol)),
        );
        self.report(
            diagnostic
                .label(again, "again here")
                .label(first, "first here")
                .help(format!("remove one, or name another {what}")),
        )
    }

    fn links(&mut self, instance: &Instance, layout: LayoutId) -> Result<Vec<Link>, Reported> {
        let connections = &instance.connections;
        self.check_one_style(connections)?;
        let link = |connection: &Connection| {
            connection
                .value
                .map_or(Link::Empty(connection.span), |value| {
                    Link::To(value, connection.span)
                })
        };
        let mut links = vec![Link::Unmentioned; self.design.bodies[layout.index()].ports.len()];
        if connections
            .first()
            .is_some_and(|first| matches!(first.to, Selector::Position))
        {
            if connections.len() != links.len() {
                self.connection_count(instance, layout)?;
            }
            links
                .iter_mut()
                .zip(connections)
                .for_each(|(place, connection)| *place = link(connection));
            return Ok(links);
        }
        let mut outcome = Ok(());
        for connection in connections {
            let Selector::Name(name) = connection.to else {
                continue;
            };
            let position = self.design.bodies[layout.index()]
                .port_positions
                .get(&name.symbol)
                .copied();
            match position.map(|position| std::mem::replace(&mut links[position], link(connection)))
            {
                None => outcome = Err(self.unknown_port(instance, name, layout)),
                Some(Link::Empty(first) | Link::To(_, first)) => {
                    outcome = Err(self.connected_twice("port", name, connection.span, first))
                }
                Some(_) => {}
            }
        }
        if let Some(rest) = connections
            .iter()
            .find(|connection| matches!(connection.to, Selector::Rest))
        {
            self.body.is_partial |= outcome.is_err();
            links
                .iter_mut()
                .filter(|link| matches!(link, Link::Unmentioned))
                .for_each(|link| *link = Link::Namesake(rest.span));
        }
        outcome.map(|()| links)
    }

    fn port_names(&self, layout: LayoutId) -> Vec<String> {
        let ports = self.design.bodies[layout.index()].ports.iter();
        ports
            .map(|port| {
                crate::elaborate::port_name(port.name, self.design.tree, self.design.sources)
            })
            .collect()
    }

    /// Outputs at the end may be left off, which is legal, and suspect.
    #[cold]
    fn connection_count(&mut self, instance: &Instance, layout: LayoutId) -> Result<(), Reported> {
        let (ports, given) = (
            &self.design.bodies[layout.index()].ports,
            instance.connections.len(),
        );
        let module = self.text(instance.module.symbol);
        let message = format!(
            "`{module}` has {}, but this instance connects {given}",
            counted(ports.len(), "port")
        );
        let diagnostic = Diagnostic::new(Code::ConnectionCount, message).help(format!(
            "its ports are, in order, {}",
            quoted_list(self.port_names(layout))
        ));
        let Some(left) = ports.get(given..) else {
            return Err(self.report(diagnostic.label(
                instance.connections[ports.len()].span,
                "no port is left for this",
            )));
        };
        let diagnostic = diagnostic.label(
            instance.name.span,
            format!(
                "nothing is left for {}",
                quoted_list(&self.port_names(layout)[given..])
            ),
        );
        if left
            .iter()
            .any(|port| port.direction == Direction::Input && port.is_used)
        {
            return Err(self.report(diagnostic));
        }
        if left.iter().any(|port| port.direction == Direction::Output) {
            self.body
                .miswirings
                .push(diagnostic.severity(Severity::Warning));
        }
        Ok(())
    }

    #[cold]
    fn unknown_port(&mut self, instance: &Instance, name: Name, layout: LayoutId) -> Reported {
        let (text, ports) = (self.text(name.symbol), self.port_names(layout));
        let is_named = |port: &str| {
            instance
                .connections
                .iter()
                .any(|connection| matches!(connection.to, Selector::Name(name) if self.text(name.symbol) == port))
        };
        let free: Vec<_> = ports
            .iter()
            .take(2000)
            .map(String::as_str)
            .filter(|port| !is_named(port))
            .collect();
        let near = nearest_name(text, free.iter().copied()).or(if let [only] = free[..] {
            Some(only)
        } else {
            None
        });
        let declared = self.design.bodies[layout.index()]
            .ports
            .iter()
            .zip(&ports)
            .find(|(_, port)| Some(port.as_str()) == near)
            .map(|found| found.0);
        let diagnostic = Diagnostic::new(
            Code::UnknownPort,
            format!(
                "`{}` has no port `{text}`",
                self.text(instance.module.symbol)
            ),
        )
        .label(name.span, "unknown port")
        .label(
            declared.map_or(Span::NONE, |port| port.name.span),
            "the module has this one",
        )
        .help(format!("its ports are {}", quoted_list(&ports)))
        .suggest(name.span, near.map(verilog_identifier));
        self.report(diagnostic)
    }

    /// The net that `.*` connects to the port, which must have the port's width.
    fn namesake(&mut self, port: &BodyPort, span: Span) -> Result<(usize, Bits), Reported> {
        let name = self.text(port.name.symbol);
        let diagnostic = match self.find(port.name.symbol) {
            Some(Entity::Net(net))
                if self.layout.nets[net as usize].cells().len() == port.bits.len() =>
            {
                return Ok((
                    net as usize,
                    self.layout.nets[net as usize]
                        .cells()
                        .map(Bit::new)
                        .collect(),
                ));
            }
            Some(_) => Diagnostic::new(
                Code::ConnectionWidth,
                format!(
                    "`{name}` is not a net of {}, as the port is",
                    counted(port.bits.len(), "bit")
                ),
            ),
            None => Diagnostic::new(
                Code::UnknownNet,
                format!("there is no net `{name}` for the port of that name"),
            ),
        };
        self.report(
            diagnostic
                .label(span, "connected by this")
                .help(format!("connect it by name: `.{name}(...)`")),
        );
        self.body.is_partial = true;
        Err(Reported)
    }

    /// The port's bits for each child in turn, or once for all.
    fn read_input(
        &mut self,
        instance: &Instance,
        port: &BodyPort,
        link: Link,
        count: usize,
        layout: LayoutId,
    ) -> Result<Bits, Reported> {
        let width = port.bits.len();
        match link {
            Link::Namesake(span) => {
                let (net, bits) = self.namesake(port, span)?;
                self.mark_read(net, &bits, span);
                Ok(bits)
            }
            // Power nets often have no driver in a netlist, and no function needs them.
            Link::To(expr, _)
                if !port.is_used && self.design.layouts[layout.index()].is_library =>
            {
                self.excuse(vec![expr]);
                Ok(Bits::from_elem(Bit::ZERO, width))
            }
            Link::To(expr, _) if count == 1 => self.lower_for_port(expr, width, port.name),
            Link::To(expr, _) => {
                let bits = self.lower(expr, 0)?.bits;
                if bits.len() == width || bits.len() == width * count {
                    Ok(bits)
                } else {
                    Err(self.array_width(expr, bits.len(), port, count))
                }
            }
            _ if !port.is_used => Ok(Bits::from_elem(Bit::ZERO, width)),
            Link::Empty(_) | Link::Unmentioned => {
                let span = if let Link::Empty(span) = link {
                    span
                } else {
                    instance.name.span
                };
                let (name, module) = (
                    crate::elaborate::port_name(port.name, self.design.tree, self.design.sources),
                    self.text(instance.module.symbol),
                );
                let diagnostic = Diagnostic::new(
                    Code::OpenInput,
                    format!("input `{name}` of this `{module}` is not connected"),
                )
                .label(span, format!("`{name}` is left open"))
                .help(format!(
                    "connect it, if only to a constant: `.{name}({width}'b0)`"
                ));
                self.cells.span = span;
                let cell = self.cells.push(Cell::Open);
                self.spend(400, 0, span)?;
                self.body.open_inputs.push(OpenInput { cell, diagnostic });
                Ok(Bits::from_elem(cell, width))
            }
        }
    }

    fn wire_output(
        &mut self,
        port: &BodyPort,
        link: Link,
        children: Range<usize>,
    ) -> Result<(), Reported> {
        let (bits, span) = match link {
            Link::Unmentioned | Link::Empty(_) => return Ok(()),
            Link::Namesake(span) => (self.namesake(port, span)?.1, span),
            Link::To(expr, _) => (self.target(expr)?, self.design.tree[expr].span),
        };
        let width = port.bits.len() * children.len();
        match link {
            _ if bits.len() == width => {}
            Link::To(expr, _) if children.len() > 1 => {
                return Err(self.array_width(expr, bits.len(), port, children.len()));
            }
            Link::To(expr, _) => self.width_mismatch(
                expr,
                bits.len(),
                (port.name.span, width),
                Some(port.name),
                bits.len() < width,
            ),
            _ => self.second_driver(bits[0], span),
        }
        self.cells.span = span;
        let inner = children.flat_map(|child| {
            port.bits
                .iter()
                .map(move |&bit| Cell::Inner(child as u32, bit))
        });
        let values: Bits = inner.map(|cell| self.cells.push(cell)).collect();
        self.drive(&bits, &resized(values, bits.len(), port.signed), span);
        // A net that only takes up an unwanted output is no mistake.
        if let Link::To(expr, _) = link
            && let ExprKind::Name { symbol, .. } = self.design.tree[expr].kind
            && ["UNCONNECTED", "unconnected", "unused"]
                .iter()
                .any(|word| self.text(symbol).contains(word))
        {
            self.poisoned.insert(symbol);
        }
        Ok(())
    }

    fn array_width(
        &mut self,
        expr: ExprId,
        found: usize,
        port: &BodyPort,
        count: usize,
    ) -> Reported {
        let (span, width) = (self.design.tree[expr].span, port.bits.len());
        let message = format!(
            "`{}` has {}, which {count} instances cannot share out",
            self.quote(span),
            counted(found, "bit")
        );
        let diagnostic = Diagnostic::new(Code::ConnectionWidth, message)
            .label(span, counted(found, "bit"))
            .label(
                port.name.span,
                format!("each takes {}", counted(width, "bit")),
            )
            .help(format!(
                "give {} bits, or for an input {width} that they all read",
                width * count
            ));
        self.report(diagnostic)
    }
}
