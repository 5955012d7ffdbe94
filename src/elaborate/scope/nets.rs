//! Declarations of nets and of ports' directions, such as `output reg [7:0] q, r;`.

use super::declare::NetShape;
use super::symbols::{NetFacts, ObjectKind};
use crate::circuit::Bounds;
use crate::diagnostic::{Code, Diagnostic, Reported, SizeLimit};
use crate::elaborate::lower::Lowerer;
use crate::syntax::{Declaration, Declarator, List, Range};

/// Declares every name of the declaration. One that has an error is declared as faulty, so that
/// its uses give no more errors.
pub(crate) fn declare_nets(lowerer: &mut Lowerer, declaration: &Declaration) {
    let bounds = lowerer.optional_bounds(declaration.range);
    let mut has_failed = false;

    for declarator in &declaration.nets {
        let name = declarator.name;
        // A line that is written twice is one mistake, however many names it has.
        let is_repeat = has_failed && lowerer.declarer().existing(name).is_some();
        if !is_repeat
            && let Ok(bounds) = bounds
            && declare_net(lowerer, declaration, declarator, bounds).is_ok()
        {
            continue;
        }

        has_failed = true;
        lowerer.reporter.poison(name.symbol);
        let mut declarer = lowerer.declarer();
        if declarer.existing(name).is_none() {
            declarer.declare(name, ObjectKind::Faulty);
        }
    }
}

fn declare_net(
    lowerer: &mut Lowerer,
    declaration: &Declaration,
    declarator: &Declarator,
    bounds: Option<Bounds>,
) -> Result<(), Reported> {
    let name = declarator.name;
    let mut dimensions = ranges(lowerer, declarator.dimensions)?;
    if declaration.direction.is_some()
        && let Some(&outermost) = dimensions.first()
    {
        return Err(report_array_port(lowerer, declarator, outermost));
    }

    let packed = ranges(lowerer, declaration.packed)?;
    let packed_dimensions = u8::try_from(packed.len())
        .map_err(|_| lowerer.reporter.exceed(SizeLimit::Depth, name.span))?;
    dimensions.extend(packed);

    let shape = NetShape {
        bounds,
        dimensions: dimensions.into(),
    };
    let facts = NetFacts {
        direction: declaration.direction,
        kind: declaration.kind,
        signed: declaration.signed,
        packed_dimensions,
        is_declared_as_net: declaration.direction.is_none(),
        ..NetFacts::default()
    };
    lowerer.declarer().declare_net(name, shape, facts)
}

/// `bounds` has the two ends of each range.
fn ranges(lowerer: &mut Lowerer, bounds: List) -> Result<Vec<Bounds>, Reported> {
    let tree = lowerer.context.tree;
    let mut dimensions = Vec::new();
    for ends in tree[bounds].chunks(2) {
        let range = Range {
            msb: ends[0],
            lsb: ends[1],
        };
        dimensions.push(lowerer.bounds(range)?);
    }
    Ok(dimensions)
}

#[cold]
fn report_array_port(lowerer: &mut Lowerer, declarator: &Declarator, range: Bounds) -> Reported {
    let name = lowerer.context.text(declarator.name.symbol);
    let message = format!("port `{name}` is declared as an array");
    let error = Diagnostic::new(Code::Unsupported, message)
        .label(
            declarator.name.span,
            "a range after the name makes an array",
        )
        .help(format!(
            "for a vector, put the range first: `{range} {name}`"
        ));
    lowerer.report(error)
}
