//! Makes the circuit of a top module, with its ports and cut flip-flops.

use std::sync::Arc;

use crate::circuit::{Circuit, LayoutId, Origins, Port, Probe, Role};
use crate::diagnostic::{Diagnostics, SizeLimit};
use crate::elaborate::body::Register;
use crate::elaborate::cells::builder::{Bit, Bits, Cell};
use crate::elaborate::flatten::copy::{Flat, flatten};
use crate::elaborate::flatten::sort::{reach, sort, taint};
use crate::elaborate::lint::loops;
use crate::elaborate::lint::nets::{NetCheck, Reached};
use crate::elaborate::{ElaboratedModules, Request, Root, port_name};
use crate::source::Span;
use crate::syntax::Direction;

type Ports = Vec<(Port, Bits)>;

fn blank_port(name: String, role: Role, span: Span) -> Port {
    Port {
        name,
        bounds: None,
        nodes: Vec::new(),
        role,
        state: None,
        order: usize::MAX,
        is_named: true,
        span,
        drivers: Vec::new(),
        unknown: Vec::new(),
    }
}

impl ElaboratedModules {
    /// Also makes the checks that need the whole design. The circuits mean nothing after an error.
    pub(in crate::elaborate) fn assemble_all(
        &self,
        roots: &[Root],
        request: &Request,
        diagnostics: &mut Diagnostics,
    ) -> Vec<Circuit> {
        let (mut reached, mut circuits, mut size) = (Reached::default(), Vec::new(), 0);
        for root in roots {
            size += self.bodies[root.0.index()].size;
            if size > request.limits.get(SizeLimit::Size) {
                let span = self.bodies[root.0.index()]
                    .ports
                    .first()
                    .map_or(Span::NONE, |port| port.name.span);
                diagnostics.report(request.limits.exceeded(SizeLimit::Size, span));
                break;
            }
            circuits.push(self.assemble(root, request, &mut reached, diagnostics));
        }
        NetCheck::new(self, request, &reached, diagnostics).run();
        circuits
    }

    fn assemble(
        &self,
        &(root, ref probes): &Root,
        request: &Request,
        reached: &mut Reached,
        diagnostics: &mut Diagnostics,
    ) -> Circuit {
        let Flat { cells, registers } = flatten(&self.bodies, &self.hierarchy, root);
        let (inputs, outputs) = self.ports(root, &registers, request);
        let input_bits: Vec<_> = inputs.iter().flat_map(|(_, bits)| bits).copied().collect();
        let sorted = sort(&cells, &input_bits, request.x_as.unwrap_or(false));
        diagnostics.extend(
            sorted
                .loops
                .iter()
                .map(|cycle| loops::describe(cycle, &self.hierarchy, root)),
        );
        reached.extend(self.reached_open_cells(root, &cells, &outputs, probes));

        let tainted = if request.x_as.is_none() && sorted.loops.is_empty() {
            taint(&cells)
        } else {
            Vec::new()
        };
        let span = |bit: &Bit| self.hierarchy.locate(root, bit.index()).span();
        let unknown = |bit: &Bit| tainted.get(bit.index())?.as_ref().map(span);
        let finish = |(port, bits): (Port, Bits)| Port {
            nodes: bits.iter().map(|bit| sorted.nodes[bit.index()]).collect(),
            drivers: bits.iter().map(span).collect(),
            unknown: bits
                .iter()
                .enumerate()
                .filter_map(|(position, bit)| {
                    Some(crate::circuit::UnknownBit {
                        position,
                        source: unknown(bit)?,
                    })
                })
                .collect(),
            ..port
        };
        Circuit {
            name: self
                .hierarchy
                .names
                .text(self.hierarchy.layouts[root.index()].module)
                .into(),
            inputs: inputs.into_iter().map(finish).collect(),
            outputs: outputs.into_iter().map(finish).collect(),
            probes: probes
                .iter()
                .map(|&(bit, span, width)| Probe {
                    node: sorted.nodes[bit.index()],
                    span,
                    width,
                    unknown: unknown(&bit),
                })
                .collect(),
            arena: sorted.arena,
            origins: Origins {
                hierarchy: Arc::clone(&self.hierarchy),
                root,
                cells: sorted.cells,
                nodes: sorted.nodes,
            },
        }
    }

    fn ports(&self, root: LayoutId, registers: &[Register], request: &Request) -> (Ports, Ports) {
        let (mut inputs, mut outputs) = (Ports::new(), Ports::new());
        for (order, port) in self.bodies[root.index()]
            .ports
            .iter()
            .enumerate()
            .filter(|(_, port)| !port.bits.is_empty())
        {
            let blank = blank_port(
                port_name(port.name, request.tree, request.sources),
                Role::Pin,
                port.name.span,
            );
            let side = if port.direction == Direction::Input {
                &mut inputs
            } else {
                &mut outputs
            };
            side.push((
                Port {
                    bounds: port.bounds,
                    order,
                    is_named: port.name.symbol != crate::support::names::Symbol::NONE,
                    ..blank
                },
                port.bits.clone(),
            ));
        }
        for Register { state, pins } in registers {
            let site = self.hierarchy.locate(root, state.index());
            // An instance that is nothing but one flip-flop gives it its name.
            let is_cell = |(_, child): &&(_, &crate::circuit::Child)| {
                self.bodies[child.layout.index()].state_bits == 1
            };
            let name = match site.path.last().filter(is_cell) {
                Some(_)
                    if site.is_in_library()
                        || self.bodies[site.layout.index()].cells.len() < 32 =>
                {
                    site.instance_path()
                }
                _ => site.full_name().unwrap_or_default(),
            };

            for &(role, pin) in pins {
                let port = blank_port(role.qualify(&name), role, site.span());
                outputs.push((
                    Port {
                        state: Some(inputs.len()),
                        ..port
                    },
                    Bits::from_elem(pin, 1),
                ));
            }
            inputs.push((
                blank_port(name, Role::State, site.span()),
                Bits::from_elem(*state, 1),
            ));
        }
        (inputs, outputs)
    }

    fn reached_open_cells(
        &self,
        root: LayoutId,
        cells: &[Cell],
        outputs: &Ports,
        probes: &[(Bit, Span, usize)],
    ) -> Reached {
        let mut reached = Reached::default();
        if !cells.contains(&Cell::Open) {
            return reached;
        }
        let ports = outputs.iter().flat_map(|(port, bits)| {
            bits.iter()
                .enumerate()
                .map(move |(position, &bit)| (bit, Some((port, position))))
        });
        let roots: Vec<_> = ports
            .chain(probes.iter().map(|&(bit, ..)| (bit, None)))
            .collect();
        let labels = reach(
            cells,
            roots
                .iter()
                .enumerate()
                .map(|(label, root)| (root.0, label as u32)),
        );
        for (cell, label) in labels
            .into_iter()
            .enumerate()
            .filter(|&(cell, _)| cells[cell] == Cell::Open)
        {
            if let Some(label) = label {
                let site = self.hierarchy.locate(root, cell);
                let name = |(port, position): (&Port, usize)| {
                    format!("output `{}`", port.bit_name(position))
                };
                reached
                    .entry((site.layout, site.cell))
                    .or_insert_with(|| roots[label as usize].1.map_or("the question".into(), name));
            }
        }
        reached
    }
}
