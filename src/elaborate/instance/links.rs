//! Matches an instance's connections with its module's ports, by position, by name or by `.*`.

use std::borrow::Cow;
use std::mem;

use rustc_hash::FxHashMap;

use super::connection_list::{check_one_style, connected_name, connected_twice, is_positional};
use crate::circuit::{Bounds, split_index};
use crate::diagnostic::{Code, Diagnostic, Reported, Severity};
use crate::elaborate::body::{ModulePort, Ports};
use crate::elaborate::context::Context;
use crate::elaborate::report::Reporter;
use crate::source::Span;
use crate::support::names::Symbol;
use crate::support::text::{counted, quoted_list};
use crate::support::typo::nearest_name;
use crate::syntax::{Connection, Direction, ExprId, Instance, Name, Selector, verilog_identifier};

/// The search for a misspelled port looks at no more of a module's ports than this.
const MOST_PORTS_SEARCHED: usize = 2000;

/// What an instance says of one port. Each span is that of the connection.
#[derive(Clone, Copy)]
pub(super) enum Link {
    Unmentioned,
    /// `.port()`, or a gap in a list by position.
    Empty(Span),
    Expression {
        expr: ExprId,
        span: Span,
    },
    /// `.*` connects it to the net that has its name.
    Wildcard(Span),
}

impl Link {
    pub fn is_open(self) -> bool {
        matches!(self, Self::Unmentioned | Self::Empty(_))
    }
}

impl From<&Connection> for Link {
    fn from(connection: &Connection) -> Self {
        let span = connection.span;
        match connection.value {
            Some(expr) => Self::Expression { expr, span },
            None => Self::Empty(span),
        }
    }
}

/// The ports as one instance sees them. Where it connects a bit by a name of its own, as a flat
/// netlist does with `A[0]=x`, each bit of that vector is a port.
pub(super) fn ports_as_named<'p>(
    context: Context,
    instance: &Instance,
    ports: &'p Ports,
) -> Cow<'p, Ports> {
    let mut names = instance.connections.iter().filter_map(connected_name);
    if names.all(|name| ports.positions.contains_key(&name)) {
        return Cow::Borrowed(ports);
    }

    // The names that the instance has for the bits of each port, by their positions.
    let mut bit_names: FxHashMap<Symbol, FxHashMap<usize, Symbol>> = FxHashMap::default();
    for name in instance.connections.iter().filter_map(connected_name) {
        if !ports.positions.contains_key(&name)
            && let Some((base, index)) = split_index(context.text(name))
            && let Some(base) = context.tree.names.find(base)
            && let Some(&port) = ports.positions.get(&base)
            && let Some(position) = ports.list[port]
                .bounds
                .unwrap_or(Bounds::down_from(1))
                .position(index)
        {
            bit_names.entry(base).or_default().insert(position, name);
        }
    }

    let mut split = Ports::default();
    for port in &ports.list {
        let Some(names) = bit_names.get(&port.name.symbol) else {
            split.positions.insert(port.name.symbol, split.list.len());
            split.list.push(port.clone());
            continue;
        };

        // A bit that the instance does not name keeps the vector's name, for messages only.
        for position in 0..port.bits.len() {
            let mut bit = port.one_bit(position);
            if let Some(&name) = names.get(&position) {
                bit.name.symbol = name;
                split.positions.insert(name, split.list.len());
            }
            split.list.push(bit);
        }
    }
    Cow::Owned(split)
}

/// Finds the link of each port of one instance.
pub(super) struct PortMatcher<'a> {
    pub context: Context<'a>,
    pub instance: &'a Instance,
    pub ports: &'a Ports,
}

impl PortMatcher<'_> {
    /// One link for each port, in the order of the header.
    pub fn links(&self, reporter: &mut Reporter) -> Result<Vec<Link>, Reported> {
        let connections = &self.instance.connections;
        check_one_style(reporter, connections)?;

        if connections.first().is_some_and(is_positional) {
            self.links_by_position(reporter)
        } else {
            self.links_by_name(reporter)
        }
    }

    fn links_by_position(&self, reporter: &mut Reporter) -> Result<Vec<Link>, Reported> {
        let connections = &self.instance.connections;
        let port_count = self.ports.list.len();
        if let Some(surplus) = connections.get(port_count) {
            let error = self
                .wrong_count()
                .label(surplus.span, "no port is left for this");
            return Err(reporter.report(error));
        }
        if connections.len() < port_count {
            self.check_ports_left_off(reporter)?;
        }

        let mut links: Vec<_> = connections.iter().map(Link::from).collect();
        links.resize(port_count, Link::Unmentioned);
        Ok(links)
    }

    /// It goes on after an error, so that each wrong name is reported.
    fn links_by_name(&self, reporter: &mut Reporter) -> Result<Vec<Link>, Reported> {
        let connections = &self.instance.connections;
        let mut links = vec![Link::Unmentioned; self.ports.list.len()];
        let mut outcome = Ok(());

        for connection in connections {
            let Selector::Name(name) = connection.to else {
                continue;
            };
            let Some(&position) = self.ports.positions.get(&name.symbol) else {
                outcome = Err(reporter.report(
                    self.swapped_sides(connection)
                        .unwrap_or_else(|| self.unknown_port(name)),
                ));
                continue;
            };

            let earlier = mem::replace(&mut links[position], Link::from(connection));
            if let Link::Empty(first) | Link::Expression { span: first, .. } = earlier {
                let name = self.context.text(name.symbol);
                outcome =
                    Err(reporter.report(connected_twice("port", name, first, connection.span)));
            }
        }

        let is_wildcard = |connection: &&Connection| matches!(connection.to, Selector::Rest);
        if let Some(wildcard) = connections.iter().find(is_wildcard) {
            // The nets that `.*` would have connected are not named, so they cannot be poisoned.
            if outcome.is_err() {
                reporter.mark_partial();
            }
            for link in &mut links {
                if let Link::Unmentioned = link {
                    *link = Link::Wildcard(wildcard.span);
                }
            }
        }
        outcome.map(|()| links)
    }

    /// Outputs at the end may be left off, which is legal but suspect. To leave off an input that
    /// the module reads is an error, unless it has a default.
    #[cold]
    fn check_ports_left_off(&self, reporter: &mut Reporter) -> Result<(), Reported> {
        let given = self.instance.connections.len();
        let left_off = &self.ports.list[given..];
        let names = quoted_list(&self.port_names()[given..]);
        let diagnostic = self.wrong_count().label(
            self.instance.name.span,
            format!("nothing is left for {names}"),
        );

        let is_needed = |port: &ModulePort| {
            port.direction == Direction::Input && !port.may_be_open && port.default.is_none()
        };
        if left_off.iter().any(is_needed) {
            return Err(reporter.report(diagnostic));
        }
        if left_off
            .iter()
            .any(|port| port.direction == Direction::Output)
        {
            reporter.add_miswiring(diagnostic.severity(Severity::Warning));
        }
        Ok(())
    }

    fn module_name(&self) -> &str {
        self.context.text(self.instance.module.symbol)
    }

    fn port_names(&self) -> Vec<String> {
        let ports = self.ports.list.iter();
        ports
            .map(|port| self.context.port_name(port.name))
            .collect()
    }

    #[cold]
    fn wrong_count(&self) -> Diagnostic {
        let message = format!(
            "`{}` has {}, but this instance connects {}",
            self.module_name(),
            counted(self.ports.list.len(), "port"),
            self.instance.connections.len()
        );
        let names = quoted_list(self.port_names());
        Diagnostic::new(Code::ConnectionCount, message)
            .help(format!("its ports are, in order, {names}"))
    }

    /// `.signal(port)`
    #[cold]
    fn swapped_sides(&self, connection: &Connection) -> Option<Diagnostic> {
        let signal = self.context.text(connected_name(connection)?);
        let port = self
            .context
            .symbol(connection.value?)
            .filter(|port| self.ports.positions.contains_key(port))?;
        let is_connected = self
            .instance
            .connections
            .iter()
            .any(|other| connected_name(other) == Some(port));
        let port = self.context.text(port);

        // With a name so like the port's, a typo is likelier.
        if is_connected || nearest_name(signal, [port]).is_some() {
            return None;
        }
        let message = format!(
            "`{}` has no port `{signal}`: the port comes after the dot, and the signal in the brackets",
            self.module_name()
        );
        let error = Diagnostic::new(Code::UnknownPort, message)
            .label(connection.span, "these two may be swapped");
        Some(error.help(format!(
            "write `.{port}({signal})`, or `.{port}({port})` if `{port}` is the signal"
        )))
    }

    #[cold]
    fn unknown_port(&self, name: Name) -> Diagnostic {
        let text = self.context.text(name.symbol);
        let port_names = self.port_names();
        let meant = self.likely_port(text, &port_names);
        let position = port_names
            .iter()
            .position(|port| Some(port.as_str()) == meant);
        let declaration =
            position.map_or(Span::NONE, |position| self.ports.list[position].name.span);

        let message = format!("`{}` has no port `{text}`", self.module_name());
        Diagnostic::new(Code::UnknownPort, message)
            .label(name.span, "unknown port")
            .label(declaration, "the module has this one")
            .help(format!("its ports are {}", quoted_list(&port_names)))
            .suggest(name.span, meant.map(verilog_identifier))
    }

    /// Of the ports that the instance does not name, the one most like `typed`, or the only one.
    fn likely_port<'n>(&self, typed: &str, port_names: &'n [String]) -> Option<&'n str> {
        let is_named = |port: &str| {
            let mut named = self.instance.connections.iter().filter_map(connected_name);
            named.any(|symbol| self.context.text(symbol) == port)
        };
        let free: Vec<_> = port_names
            .iter()
            .take(MOST_PORTS_SEARCHED)
            .map(String::as_str)
            .filter(|port| !is_named(port))
            .collect();

        match free[..] {
            [only] => Some(only),
            _ => nearest_name(typed, free),
        }
    }
}
