//! Writes DIMACS CNF, the input of SAT solvers. This formula says that `y = a & b` is 1:
//!
//! ```text
//! c input 1 a     comments give the variable of each port bit
//! c input 2 b
//! c output 3 y
//! p cnf 3 4       the numbers of variables and of clauses
//! -3 1 0          each clause lists its literals, and ends with 0
//! -3 2 0
//! 3 -1 -2 0
//! 3 0
//! ```

use std::io::{self, Write};

use crate::circuit::{Circuit, NodeId, PortBit, Tseitin};
use crate::support::text::printable;

/// Writes a formula that has one model for each input pattern that makes all of `asserted` 1.
pub(crate) fn write_cnf(
    circuit: &Circuit,
    asserted: &[NodeId],
    out: &mut dyn Write,
) -> io::Result<()> {
    let roots = circuit.output_nodes().chain(asserted.iter().copied());
    let encoding = Tseitin::new(&circuit.arena, roots);

    for (direction, ports) in [("input", &circuit.inputs), ("output", &circuit.outputs)] {
        for bit in PortBit::all(ports) {
            let variable = encoding.variable(bit.node(ports));
            let name = bit.name(ports);
            writeln!(out, "c {direction} {variable} {}", printable(&name))?;
        }
    }

    let unit_clauses: Vec<_> = asserted
        .iter()
        .map(|&node| vec![encoding.variable(node)])
        .collect();
    encoding.write(&unit_clauses, out)
}
