//! One frame of a system and its start, in one graph, and sets of states as cubes.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::circuit::{Assignment, Trace};
use crate::engine::cnf::GraphSolver;
use crate::engine::graph::{Graph, Lit, Var, Vertex};
use crate::engine::problem::Target;
use crate::engine::sequential::frames::Frames;
use crate::engine::sequential::system::System;

/// The states in which all these literals of flops are true. The literals are sorted.
pub(super) type Cube = Vec<Lit>;

/// Inputs that have one effect in all the states of a cube.
pub(super) struct Step {
    pub cube: Cube,
    pub inputs: Assignment,
}

pub(super) struct Transition<'a> {
    frames: Frames<'a>,
    /// The next value and the start of each flop, by its vertex.
    flops: FxHashMap<Var, FlopLogic>,
    pub targets: Vec<Target>,
    /// True where the state is the one that an allowed prologue gives.
    pub is_start: Lit,
}

struct FlopLogic {
    next: Lit,
    start: Lit,
}

impl<'a> Transition<'a> {
    pub fn new(system: &'a System) -> Self {
        let mut frames = Frames::from_any_state(system);
        let copies = frames.add_frame(None).copies;
        let prologue = frames.add_prologue();

        let mut flops = FxHashMap::default();
        let mut is_start = system.start.allowed.through(&prologue);
        for flop in &system.flops {
            let held = copies[flop.held.index()];
            let logic = FlopLogic {
                next: flop.next.through(&copies),
                start: flop.start.through(&prologue),
            };

            let differs = frames.builder.add_xor(held, logic.start);
            is_start = frames.builder.add_and(is_start, !differs);
            flops.insert(held.var(), logic);
        }

        let targets = system.targets.iter().map(|target| target.through(&copies));
        Self {
            frames,
            flops,
            targets: targets.collect(),
            is_start,
        }
    }

    pub fn graph(&self) -> &Graph {
        self.frames.graph()
    }

    /// The literal that is true where a flop's literal will be in the next frame.
    pub fn next(&self, lit: Lit) -> Lit {
        self.flops[&lit.var()].next.negated_if(lit.is_negated())
    }

    /// Whether a flop's literal is false in every start, by a constant.
    pub fn never_starts(&self, lit: Lit) -> bool {
        self.flops[&lit.var()].start.negated_if(lit.is_negated()) == Lit::FALSE
    }

    /// The prologue and the inputs of the solver's solution.
    pub fn solution(&self, solver: &mut GraphSolver) -> Trace {
        self.frames.trace(&solver.model())
    }

    /// The inputs of the solver's solution, with only those flops that `effects` need to be true.
    /// A false AND needs only one of its operands, as in the paper's heuristic.
    pub fn justify(&self, solver: &mut GraphSolver, effects: &[Lit]) -> Step {
        let mut cube = Cube::new();
        let mut is_needed = FxHashSet::default();
        let mut waiting: Vec<Var> = effects.iter().map(|lit| lit.var()).collect();

        while let Some(var) = waiting.pop() {
            if !is_needed.insert(var) {
                continue;
            }

            let value = solver.value(Lit::of(var));
            match self.graph().vertex(var) {
                Vertex::And(a, b) if !value => {
                    let is_free = |lit: Lit| {
                        let var = lit.var();
                        let is_input = self.graph().vertex(var).operands().is_none();
                        is_needed.contains(&var) || is_input && !self.flops.contains_key(&var)
                    };
                    let takes_second = solver.value(a) || !solver.value(b) && is_free(b);
                    waiting.push(if takes_second { b.var() } else { a.var() });
                }
                Vertex::And(a, b) | Vertex::Xor(a, b) => waiting.extend([a.var(), b.var()]),
                Vertex::Input(_) if self.flops.contains_key(&var) => {
                    cube.push(Lit::of(var).negated_if(!value));
                }
                Vertex::Input(_) | Vertex::False => {}
            }
        }

        cube.sort_unstable();
        Step {
            cube,
            inputs: self.solution(solver).frames.remove(0),
        }
    }
}

/// Whether every state of `narrow` is in `wide`.
pub(super) fn covers(wide: &Cube, narrow: &Cube) -> bool {
    wide.len() <= narrow.len() && wide.iter().all(|lit| narrow.binary_search(lit).is_ok())
}

/// The clause that rules a cube out.
pub(super) fn negation(cube: &Cube) -> Vec<Lit> {
    cube.iter().map(|&lit| !lit).collect()
}
