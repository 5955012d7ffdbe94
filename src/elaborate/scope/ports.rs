//! Matches each entry of a module's header with the nets that are declared for it.

use rustc_hash::FxHashSet;

use super::declare::duplicate_name;
use super::entities::{Entity, NetId};
use super::symbols::NetFacts;
use crate::circuit::{Bounds, ScopeId};
use crate::diagnostic::{Code, Diagnostic, Reported};
use crate::elaborate::body::{ModulePort, Ports};
use crate::elaborate::cells::{Bit, Bits, Cell};
use crate::elaborate::lint::HeaderMismatch;
use crate::elaborate::lower::{Drivers, Lowerer};
use crate::support::names::Symbol;
use crate::syntax::{Direction, ExprId, ExprKind, Name, NetKind, Port, Tree};

/// The module's ports, without those that have errors. Its nets must be declared.
pub(crate) fn declare_ports(lowerer: &mut Lowerer) -> Ports {
    let module = lowerer.scopes.module;
    let mut header = Header::default();
    for &entry in &module.ports {
        if header.add_port(lowerer, entry).is_err() {
            lowerer.reporter.mark_opaque();
        }
    }

    let mismatch = HeaderMismatch {
        context: lowerer.context,
        module,
        undirected: header.undirected,
        unlisted: unlisted_nets(lowerer),
        has_failed_port: header.ports.list.len() < module.ports.len(),
    };
    mismatch.report(lowerer.reporter);
    header.ports
}

/// The nets that have a direction, but are not in the header.
fn unlisted_nets(lowerer: &Lowerer) -> Vec<Name> {
    lowerer
        .scopes
        .nets()
        .filter(|(_, facts)| facts.direction.is_some() && !facts.is_in_header)
        .filter(|(net, _)| !lowerer.reporter.is_poisoned(net.name))
        .map(|(net, _)| Name {
            symbol: net.name,
            span: net.span,
        })
        .collect()
}

/// The entries of a header that have been read so far.
#[derive(Default)]
struct Header {
    ports: Ports,
    /// The names in them that are not declared with a direction.
    undirected: Vec<Name>,
}

impl Header {
    fn add_port(&mut self, lowerer: &mut Lowerer, entry: Port) -> Result<(), Reported> {
        self.claim_name(lowerer, entry.name)?;

        let mut port = match entry.nets {
            Some(expr) => self.port_with_nets(lowerer, entry.name, expr)?,
            None => ModulePort {
                name: entry.name,
                direction: Direction::Input,
                bits: Bits::new(),
                bounds: None,
                signed: false,
                default: None,
                is_variable: false,
                is_inout: false,
                is_read: false,
                may_be_open: true,
                is_power: false,
            },
        };
        if let Some(range) = entry.range {
            port.bounds = Some(lowerer.bounds(range)?);
        }

        if port.direction == Direction::Input {
            drive_from_outside(&mut lowerer.drivers(), &port);
        }

        self.ports.list.push(port);
        Ok(())
    }

    /// Gives the name to the next port, unless an earlier one has it.
    fn claim_name(&mut self, lowerer: &mut Lowerer, name: Name) -> Result<(), Reported> {
        if name.symbol == Symbol::NONE {
            return Ok(());
        }
        let Ports { list, positions } = &mut self.ports;
        let Some(earlier) = positions.insert(name.symbol, list.len()) else {
            return Ok(());
        };

        let earlier = list.get(earlier).map_or(name.span, |port| port.name.span);
        let error = duplicate_name(lowerer.context.text(name.symbol), name.span, earlier);
        Err(lowerer.report(error))
    }

    /// `expr` is a net, a select of one, or a concatenation of those.
    fn port_with_nets(
        &mut self,
        lowerer: &mut Lowerer,
        name: Name,
        expr: ExprId,
    ) -> Result<ModulePort, Reported> {
        let nets = self.nets_in(lowerer, expr)?;
        let direction = common_direction(lowerer, &nets, expr)?;
        let bits = lowerer.target(expr)?;

        let mut port = ModulePort {
            name,
            direction,
            bounds: (bits.len() > 1).then(|| Bounds::down_from(bits.len())),
            bits,
            signed: false,
            default: None,
            is_variable: false,
            is_inout: direction == Direction::Inout,
            is_read: false,
            may_be_open: true,
            is_power: false,
        };
        // A port that is one whole net has that net's type.
        if let ExprKind::Name { .. } = lowerer.context.tree[expr].kind {
            let net = lowerer.scopes.net(nets[0]);
            if net.dimensions.is_empty() {
                port.bounds = net.bounds;
            }
            port.signed = lowerer.scopes.symbols.facts(nets[0]).signed;
        }
        Ok(port)
    }

    /// The nets that a port names, which are marked as listed. Fails if any has no direction.
    fn nets_in(&mut self, lowerer: &mut Lowerer, expr: ExprId) -> Result<Vec<NetId>, Reported> {
        let tree = lowerer.context.tree;
        let symbols = &mut lowerer.scopes.symbols;
        let mut nets = Vec::new();
        let mut is_complete = true;

        for part in tree.parts(expr) {
            let name = base_name(tree, part);
            if let Some(Entity::Net(net)) = symbols.entities.get(ScopeId::MODULE, name.symbol)
                && symbols.facts(net).direction.is_some()
            {
                symbols.facts_mut(net).is_in_header = true;
                nets.push(net);
                continue;
            }

            is_complete = false;
            if !lowerer.reporter.is_poisoned(name.symbol) {
                self.undirected.push(name);
            }
        }

        if is_complete { Ok(nets) } else { Err(Reported) }
    }
}

/// The name that a chain of selects starts with. Its symbol is `NONE` if it starts with no name.
fn base_name(tree: &Tree, mut expr: ExprId) -> Name {
    while let ExprKind::Index(base, _) | ExprKind::Slice { base, .. } | ExprKind::Member(base, _) =
        tree[expr].kind
    {
        expr = base;
    }

    let symbol = match tree[expr].kind {
        ExprKind::Name { symbol, .. } => symbol,
        _ => Symbol::NONE,
    };
    Name {
        symbol,
        span: tree[expr].span,
    }
}

fn common_direction(
    lowerer: &mut Lowerer,
    nets: &[NetId],
    port: ExprId,
) -> Result<Direction, Reported> {
    let direction_of = |net: NetId| lowerer.scopes.symbols.facts(net).direction;
    let direction = direction_of(nets[0]);
    if nets.iter().all(|&net| direction_of(net) == direction) {
        return direction.ok_or(Reported);
    }

    let message = "this port joins nets of different directions";
    let error = Diagnostic::new(Code::Unsupported, message)
        .label(lowerer.context.span(port), "inputs and outputs in one port")
        .help("make it two ports");
    Err(lowerer.report(error))
}

/// Makes the port an input, up to its first bit that has a driver already.
fn drive_from_outside(drivers: &mut Drivers, port: &ModulePort) {
    for &bit in &port.bits {
        if drivers.claim(bit, Cell::Port, port.name.span).is_err() {
            return;
        }
    }
}

/// Fills in what is known only after wiring: what each port is used for, and the direction of an
/// `inout`, which is an output if the module drives it and else an input.
pub(crate) fn settle_ports(drivers: &mut Drivers, ports: &mut Ports) {
    for port in ports.list.iter_mut().filter(|port| port.is_inout) {
        if port.bits.iter().all(|&bit| drivers.cells.is_open(bit)) {
            port.direction = Direction::Input;
            drive_from_outside(drivers, port);
        } else {
            port.direction = Direction::Output;
        }
    }

    // A net may be in two ports, and what comes in at one then goes out at the other.
    let passed_through: FxHashSet<Bit> = ports
        .list
        .iter()
        .filter(|port| port.direction == Direction::Output)
        .flat_map(|port| &port.bits)
        .filter(|bit| drivers.cells.cells[bit.index()] == Cell::Port)
        .copied()
        .collect();

    let pulled: FxHashSet<Bit> = drivers
        .cells
        .buses
        .drivers
        .iter()
        .map(|driver| driver.net)
        .collect();

    let scopes = drivers.scopes;
    for port in &mut ports.list {
        let any_net = |test: fn(NetFacts) -> bool| {
            let mut nets = port.bits.iter().filter_map(|&bit| scopes.net_of(bit));
            nets.any(|net| test(scopes.symbols.facts(net)))
        };
        let is_for_power = port.is_inout
            || scopes.layout.is_library
            || scopes.module.is_primitive
            || any_net(|net| net.feeds_power);

        port.is_variable = any_net(|net| net.kind.is_some_and(NetKind::is_variable));
        port.is_read =
            any_net(|net| net.is_read) || port.bits.iter().any(|bit| passed_through.contains(bit));
        port.may_be_open = !port.is_read || port.bits.iter().all(|bit| pulled.contains(bit));
        port.is_power = is_for_power && !port.is_read && port.direction == Direction::Input;
    }
}
