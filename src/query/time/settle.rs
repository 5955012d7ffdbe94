//! What a design's flip-flops hold once their asynchronous resets and sets have acted.
//!
//! A control may come from another flip-flop that has one, as in a reset synchroniser. So all the
//! controls act together, as often as the longest such chain needs. As in a simulator, a control that
//! is asserted only on the way has its effect too.

use super::clocks::unsupported;
use crate::circuit::{Arena, Circuit, NodeId, Register};
use crate::query::error::QueryError;

/// A longer chain of flip-flops that control one another is taken for a loop.
const LONGEST_CHAIN: usize = 64;

/// The asynchronous controls of a design.
pub(super) struct Controls<'a> {
    design: &'a Circuit,
    registers: Vec<&'a Register>,
    /// The nodes that the controls depend on, in order.
    cone: Vec<NodeId>,
    /// How often they must act before nothing changes any more.
    rounds: usize,
}

impl<'a> Controls<'a> {
    /// Fails if a flip-flop's control depends on that flip-flop.
    pub fn of(design: &'a Circuit) -> Result<Self, QueryError> {
        let arena = &design.arena;
        let registers: Vec<_> = design
            .registers
            .iter()
            .filter(|it| it.has_controls())
            .collect();
        let in_cone = arena.cone(registers.iter().flat_map(|it| [it.clear, it.preset]));
        let nodes = arena.iter().map(|(id, _)| id);

        let mut controls = Self {
            design,
            registers,
            cone: nodes.filter(|id| in_cone[id.index()]).collect(),
            rounds: 0,
        };

        let mut changing = controls.registers.clone();
        while let Some(register) = changing.first() {
            if controls.rounds == LONGEST_CHAIN {
                return Err(control_loop(design, register));
            }
            controls.rounds += 1;
            changing = controls.controlled_by(&changing);
        }
        Ok(controls)
    }

    /// The flip-flops whose controls read any of these.
    fn controlled_by(&self, sources: &[&Register]) -> Vec<&'a Register> {
        let arena = &self.design.arena;
        let mut is_reached = vec![false; arena.len()];
        for source in sources {
            is_reached[source.state.index()] = true;
        }
        for &id in &self.cone {
            is_reached[id.index()] |= arena.node(id).operands().any(|it| is_reached[it.index()]);
        }

        let registers = self.registers.iter().copied();
        registers
            .filter(|it| is_reached[it.clear.index()] || is_reached[it.preset.index()])
            .collect()
    }

    /// `inputs` has a node of `arena` for each input of the design. Each flip-flop's is replaced by
    /// what it settles to. Returns each copy of an `x` or `z`, with its index among the sources.
    pub fn settle(&self, inputs: &mut [NodeId], arena: &mut Arena) -> Vec<(usize, NodeId)> {
        let design = self.design;
        let mut unknowns = Vec::new();

        for _ in 0..self.rounds {
            let mut copies = vec![NodeId::FALSE; design.arena.len()];
            for &id in &self.cone {
                copies[id.index()] = arena.copy(design.arena.node(id), inputs, &copies);
            }
            for register in &self.registers {
                let held = &mut inputs[design.position(register.state)];
                let [clear, preset] =
                    [register.clear, register.preset].map(|it| copies[it.index()]);
                *held = overridden(*held, clear, preset, arena);
            }

            let sources = design.unknowns.sources.iter();
            let copied = sources
                .map(|source| copies[source.node.index()])
                .enumerate();
            unknowns.extend(copied.filter(|&(_, copy)| copy != NodeId::FALSE));
        }
        unknowns
    }
}

/// `value`, unless one of the controls overrides it.
pub(super) fn overridden(
    value: NodeId,
    clear: NodeId,
    preset: NodeId,
    arena: &mut Arena,
) -> NodeId {
    let set = arena.any([value, preset]);
    let is_released = arena.not(clear);
    arena.all([set, is_released])
}

fn control_loop(design: &Circuit, register: &Register) -> QueryError {
    let name = design.register_name(register);
    unsupported("a flip-flop's reset or set depends on that flip-flop")
        .label(
            register.span,
            format!("`{name}` may change again and again without a clock"),
        )
        .into()
}
