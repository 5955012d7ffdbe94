//! Wires the ports of an instance, or of an array of instances, to its parent's nets.
//!
//! An input gets a binding from each of its bits to a bit of the parent. An output drives the
//! parent's net with cells that refer into the child. Flattening makes plain wires of both.

use std::ops::Range;

use super::connection_list::is_positional;
use super::links::{Link, PortMatcher, ports_as_named};
use crate::diagnostic::{Code, Diagnostic, Reported};
use crate::elaborate::body::{Binding, Connections, ModulePort, OpenInput};
use crate::elaborate::cells::{Bit, Bits, Cell, Drive, resized};
use crate::elaborate::lint::{Destination, Misfit, WidthMismatch};
use crate::elaborate::lower::Lowerer;
use crate::elaborate::report::Cost;
use crate::elaborate::scope::{Entity, NetId};
use crate::source::Span;
use crate::support::text::counted;
use crate::syntax::{Direction, ExprId, ExprKind, Instance};

/// The memory of the diagnostic that is kept for an open input.
const OPEN_INPUT_COST: Cost = Cost::steps(400);

/// A net with one of these in its name only takes up an unwanted output, which is no mistake.
const SINK_WORDS: [&str; 3] = ["UNCONNECTED", "unconnected", "unused"];

/// `children` are those that the first pass made for the instance.
pub(crate) fn connect_instance(
    lowerer: &mut Lowerer,
    connections: &mut Connections,
    instance: &Instance,
    children: Range<usize>,
) -> Result<(), Reported> {
    // An instance of an undefined module has none.
    if children.is_empty() {
        return Ok(());
    }

    let module = lowerer.scopes.layout.children[children.start].layout;
    let body = lowerer.finished.body(module);
    if body.is_opaque {
        return Err(Reported);
    }

    let ports = ports_as_named(lowerer.context, instance, &body.ports);
    let matcher = PortMatcher {
        context: lowerer.context,
        instance,
        ports: &ports,
    };
    let links = matcher.links(lowerer.reporter)?;

    let mut connector = Connector {
        lowerer,
        connections,
        instance,
        children,
    };
    connector.connect(&ports.list, links)
}

/// Wires the ports of one instance statement.
struct Connector<'c, 'a, 'm> {
    lowerer: &'c mut Lowerer<'a, 'm>,
    connections: &'c mut Connections,
    instance: &'c Instance,
    children: Range<usize>,
}

/// An input port, and what the parent feeds to it.
struct Feed<'p> {
    port: &'p ModulePort,
    /// The port's bits for each child in turn, or once for all of them.
    values: Bits,
}

impl Feed<'_> {
    fn bindings(&self, nth_child: usize) -> impl Iterator<Item = Binding> {
        let start = nth_child * self.port.bits.len() % self.values.len();
        let pairs = self.port.bits.iter().zip(&self.values[start..]);
        pairs.map(|(&input, &driver)| Binding { input, driver })
    }
}

impl Connector<'_, '_, '_> {
    /// It goes on after an error, so that each port gets its own.
    fn connect(&mut self, ports: &[ModulePort], links: Vec<Link>) -> Result<(), Reported> {
        let mut feeds = Vec::new();
        let mut outcome = Ok(());

        for (port, link) in ports.iter().zip(links) {
            let bit_count = port.bits.len().saturating_mul(self.children.len());
            let cost = Cost {
                steps: bit_count + 1,
                cells: bit_count,
            };
            self.lowerer.spend(cost, self.instance.name.span)?;
            if port.bits.is_empty() {
                continue;
            }

            if port.direction == Direction::Output {
                outcome = outcome.and(self.connect_output(port, link));
            } else if let Some(values) = self.default_for(port, link) {
                feeds.push(Feed { port, values });
            } else if port.is_power {
                feeds.extend(self.power_feed(port, link));
            } else if port.may_be_open && link.is_open() {
                continue;
            } else if let Ok(values) = self.input_values(port, link) {
                feeds.push(Feed { port, values });
            } else {
                outcome = Err(Reported);
            }
        }

        for (nth, child) in self.children.clone().enumerate() {
            let bindings = feeds.iter().flat_map(|feed| feed.bindings(nth));
            self.connections.bind(child, bindings);
        }
        outcome
    }

    /// The port's default, if the instance leaves it to that. `.port()` asks for an open port.
    fn default_for(&self, port: &ModulePort, link: Link) -> Option<Bits> {
        let default = port.default.as_ref()?;
        let Lowerer { scopes, scope, .. } = &*self.lowerer;

        let is_omitted = match link {
            Link::Unmentioned => true,
            Link::Empty(_) => self.instance.connections.iter().all(is_positional),
            Link::Wildcard(_) => scopes.find(*scope, port.name.symbol).is_none(),
            Link::Expression { .. } => false,
        };
        is_omitted.then(|| default.clone())
    }

    /// A power pin that cannot be connected is left open.
    fn power_feed<'p>(&mut self, port: &'p ModulePort, link: Link) -> Option<Feed<'p>> {
        if link.is_open() {
            return None;
        }

        let values = self.lowerer.as_power(|lowerer| {
            let mut connector = Connector {
                lowerer,
                connections: self.connections,
                instance: self.instance,
                children: self.children.clone(),
            };
            connector.input_values(port, link)
        })?;
        Some(Feed { port, values })
    }

    fn input_values(&mut self, port: &ModulePort, link: Link) -> Result<Bits, Reported> {
        match link {
            Link::Wildcard(span) => {
                let net = self.wildcard_net(port, span)?;
                let bits = self.lowerer.scopes.net_bits(net);
                self.lowerer.mark_read(net, &bits, span);
                Ok(bits)
            }
            Link::Expression { expr, .. } if self.children.len() == 1 => {
                self.single_input(port, expr)
            }
            Link::Expression { expr, .. } => self.array_input(port, expr),

            Link::Empty(span) => self.open_input(port, span),
            Link::Unmentioned => self.open_input(port, self.instance.name.span),
        }
    }

    /// Icarus and Yosys work out the value on an input port at its own width and then pad it, and
    /// so does this. The standard can be read as widening it first, hence the warning.
    fn single_input(&mut self, port: &ModulePort, expr: ExprId) -> Result<Bits, Reported> {
        let width = port.bits.len();
        let context_width = match self.lowerer.context.tree[expr].kind {
            ExprKind::Unary(..) | ExprKind::Binary(..) | ExprKind::Conditional { .. } => 0,
            _ => width,
        };
        self.lowerer.cells.start_driver();
        let value = self.lowerer.lower(expr, context_width)?;

        let mut natural = value.natural;
        if value.bits.len() < width {
            natural.most = value.bits.len();
        }
        if let Some(mismatch) = natural.mismatch(expr, Destination::Port(port.name), width) {
            self.lowerer.warn_of_width(&mismatch);
        }
        let own_width = natural.least;
        let mut bits = resized(value.bits, width, value.signed);
        self.detach(expr, &mut bits, own_width);
        Ok(bits)
    }

    /// Only nets are joined to a port, and only their `own_width` bits. Any other value is assigned to
    /// it, so that a pull inside the instance cannot act on the operands.
    #[inline]
    fn detach(&mut self, expr: ExprId, bits: &mut [Bit], own_width: usize) {
        let tree = self.lowerer.context.tree;
        let cells = &mut *self.lowerer.cells;
        cells.buffer_folded(bits);

        let is_computed = |part: ExprId| {
            matches!(
                tree[part].kind,
                ExprKind::Conditional { .. } | ExprKind::Replicate(..) | ExprKind::Call(..)
            )
        };
        let joined = if tree.parts(expr).any(is_computed) {
            0
        } else {
            own_width
        };
        for bit in bits.iter_mut().skip(joined) {
            if bit.constant().is_none() {
                *bit = cells.push(Cell::Wire(*bit, Drive::ASSIGNMENT));
            }
        }
    }

    fn array_input(&mut self, port: &ModulePort, expr: ExprId) -> Result<Bits, Reported> {
        let width = port.bits.len();
        self.lowerer.cells.start_driver();
        let mut bits = self.lowerer.lower(expr, 0)?.bits;
        if bits.len() != width && bits.len() != width * self.children.len() {
            return Err(self.report_array_width(port, expr, bits.len()));
        }

        self.detach(expr, &mut bits, usize::MAX);
        Ok(bits)
    }

    /// Feeds the port from a cell without a driver, which the check on nets will follow.
    #[cold]
    fn open_input(&mut self, port: &ModulePort, span: Span) -> Result<Bits, Reported> {
        self.lowerer.cells.attribute_to(span);
        let cell = self.lowerer.cells.push(Cell::Open);
        self.lowerer.spend(OPEN_INPUT_COST, span)?;

        let context = self.lowerer.context;
        let name = context.port_name(port.name);
        let module = context.text(self.instance.module.symbol);
        let width = port.bits.len();
        let message = format!("input `{name}` of this `{module}` is not connected");
        let diagnostic = Diagnostic::new(Code::OpenInput, message)
            .label(span, format!("`{name}` is left open"))
            .help(format!(
                "connect it, if only to a constant: `.{name}({width}'b0)`"
            ));

        self.connections
            .open_inputs
            .push(OpenInput { cell, diagnostic });
        Ok(Bits::from_elem(cell, width))
    }

    fn connect_output(&mut self, port: &ModulePort, link: Link) -> Result<(), Reported> {
        match link {
            Link::Unmentioned | Link::Empty(_) => {}
            Link::Wildcard(span) => {
                let net = self.wildcard_net(port, span)?;
                let bits = self.lowerer.scopes.net_bits(net);
                // Every instance of an array would drive that one net.
                if self.children.len() > 1 {
                    self.lowerer.drivers().report_conflict(bits[0], span);
                }
                self.drive_from_output(port, &bits, span);
            }
            Link::Expression { expr, .. } => {
                let bits = self.lowerer.target(expr)?;
                if !port.is_inout
                    && bits
                        .first()
                        .is_some_and(|&bit| self.lowerer.cells.cells[bit.index()] == Cell::Port)
                {
                    self.anticipate_wrong_order(port, expr);
                }
                self.check_output_width(port, expr, bits.len())?;
                self.drive_from_output(port, &bits, self.lowerer.context.span(expr));
                self.exempt_sink(expr);
            }
        }
        Ok(())
    }

    /// Explains the error that an output gets for being connected to one of the module's inputs.
    #[cold]
    fn anticipate_wrong_order(&mut self, port: &ModulePort, target: ExprId) {
        let context = self.lowerer.context;
        let (name, net) = (context.port_name(port.name), context.quoted(target));
        let module = context.text(self.instance.module.symbol);
        let span = context.span(target);

        let help = if self.instance.connections.iter().all(is_positional) {
            format!(
                "the signals must be in the order of the header of `{module}`; to be safe, connect them by name, as in `.{name}(...)`"
            )
        } else {
            format!("connect `{name}` to a wire or an output that nothing else drives")
        };
        let cause = Diagnostic::new(
            Code::DrivenInput,
            format!("`{net}` is an input, but is connected to the output `{name}` of `{module}`"),
        )
        .label(span, "the instance drives this")
        .label(port.name.span, "this port is an output")
        .help(help);
        self.lowerer
            .reporter
            .anticipate(Code::DrivenInput, span, &cause);
    }

    fn check_output_width(
        &mut self,
        port: &ModulePort,
        target: ExprId,
        found: usize,
    ) -> Result<(), Reported> {
        let wanted = port.bits.len() * self.children.len();
        if found == wanted {
            return Ok(());
        }
        if self.children.len() > 1 {
            return Err(self.report_array_width(port, target, found));
        }

        let misfit = if found < wanted {
            Misfit::Truncated
        } else {
            Misfit::Padded
        };
        self.lowerer.warn_of_width(&WidthMismatch {
            expr: target,
            found,
            destination: Destination::Port(port.name),
            wanted,
            misfit,
        });
        Ok(())
    }

    /// Drives `target` with the port's bits of each child in turn.
    fn drive_from_output(&mut self, port: &ModulePort, target: &[Bit], span: Span) {
        let cells = &mut *self.lowerer.cells;
        cells.attribute_to(span);

        let mut values = Bits::new();
        for child in self.children.clone() {
            let child = child as u32;
            for &bit in &port.bits {
                values.push(cells.push(Cell::Inner { child, bit }));
            }
        }

        // Padding is no part of the port, so it is not joined to anything inside.
        let (joined, padded) = target.split_at(values.len().min(target.len()));
        let values = resized(values, target.len(), port.signed);

        let mut drivers = self.lowerer.drivers();
        if port.is_inout {
            return drivers.join(joined, &values, span);
        }

        // A variable is no net, so it only drives what is outside.
        let drive = if port.is_variable {
            Drive::ASSIGNMENT
        } else {
            Drive::PORT
        };
        drivers.drive(joined, &values, drive, span);
        drivers.drive(padded, &values[joined.len()..], Drive::GATE, span);
    }

    /// A net whose name says that nothing is to read it gets no warning for being unused.
    fn exempt_sink(&mut self, target: ExprId) {
        let context = self.lowerer.context;
        if let ExprKind::Name { symbol, .. } = context.tree[target].kind
            && SINK_WORDS
                .iter()
                .any(|word| context.text(symbol).contains(word))
            && let Some(net) = self.lowerer.scopes.find_net(self.lowerer.scope, symbol)
        {
            self.lowerer.scopes.symbols.facts_mut(net).is_read = true;
        }
    }

    /// The net that `.*` connects to the port, which must have the port's name and width.
    fn wildcard_net(&mut self, port: &ModulePort, span: Span) -> Result<NetId, Reported> {
        let scopes = &*self.lowerer.scopes;
        let name = self.lowerer.context.text(port.name.symbol);
        let width = port.bits.len();

        let error = match scopes.find(self.lowerer.scope, port.name.symbol) {
            Some(Entity::Net(net)) if scopes.net(net).cells().len() == width => return Ok(net),
            Some(_) => {
                let bits = counted(width, "bit");
                let message = format!("`{name}` is not a net of {bits}, as the port is");
                Diagnostic::new(Code::ConnectionWidth, message)
            }
            None => {
                let message = format!("there is no net `{name}` for the port of that name");
                Diagnostic::new(Code::UnknownNet, message)
            }
        };
        let error = error
            .label(span, "connected by this")
            .help(format!("connect it by name: `.{name}(...)`"));

        let reported = self.lowerer.report(error);
        if !self.lowerer.reporter.is_muted() {
            self.lowerer.reporter.mark_partial();
        }
        Err(reported)
    }

    #[cold]
    fn report_array_width(&mut self, port: &ModulePort, expr: ExprId, found: usize) -> Reported {
        let span = self.lowerer.context.span(expr);
        let text = self.lowerer.context.quote(span);
        let found = counted(found, "bit");
        let width = port.bits.len();
        let count = self.children.len();

        let message = format!("`{text}` has {found}, which {count} instances cannot share out");
        let error = Diagnostic::new(Code::ConnectionWidth, message)
            .label(span, found)
            .label(
                port.name.span,
                format!("each takes {}", counted(width, "bit")),
            )
            .help(format!(
                "give {} bits, or for an input {width} that they all read",
                width * count
            ));
        self.lowerer.report(error)
    }
}
