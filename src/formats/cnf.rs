//! Writes DIMACS CNF.

use std::io::{self, Write};

use crate::circuit::{Circuit, NodeId, PortBit, Tseitin};
use crate::support::text::printable;

/// The formula has one model for each input pattern that makes all of `asserted` 1.
pub(crate) fn write_cnf(
    circuit: &Circuit,
    asserted: &[NodeId],
    out: &mut dyn Write,
) -> io::Result<()> {
    let encoding = Tseitin::new(
        &circuit.arena,
        circuit.output_nodes().chain(asserted.iter().copied()),
    );
    for (side, ports) in [("input", &circuit.inputs), ("output", &circuit.outputs)] {
        for bit in PortBit::all(ports) {
            writeln!(
                out,
                "c {side} {} {}",
                encoding.variable(bit.node(ports)),
                printable(&bit.name(ports))
            )?;
        }
    }
    let units: Vec<_> = asserted
        .iter()
        .map(|&node| vec![encoding.variable(node)])
        .collect();
    encoding.write(&units, out)
}
