//! The values that a module's registers start with, from declarations and `initial` blocks.

use rustc_hash::{FxHashMap, FxHashSet};

use super::execution::Effects;
use crate::circuit::{Initial, ScopeId};
use crate::elaborate::body::Register;
use crate::elaborate::cells::Bit;
use crate::elaborate::lower::Lowerer;
use crate::source::Span;
use crate::support::names::Symbol;
use crate::syntax::{Declarator, ExprKind, Item, Logic, NetKind, Process, Statement, Tree};

pub(super) struct FirstValues<'r> {
    /// By the bit that each drives.
    registers: FxHashMap<Bit, &'r mut Register>,
    /// Those that an `initial` block has assigned.
    assigned: FxHashSet<Bit>,
    /// Those of a type with two states, in which an `x` is 0.
    two_state: FxHashSet<Bit>,
}

impl<'r> FirstValues<'r> {
    /// Gives the registers what their declarations say, which a block may then override.
    pub fn declared(lowerer: &mut Lowerer, registers: &'r mut [Register]) -> Self {
        let by_bit = registers
            .iter_mut()
            .map(|register| (register.state, register));
        let mut values = Self {
            registers: by_bit.collect(),
            assigned: FxHashSet::default(),
            two_state: FxHashSet::default(),
        };
        if values.registers.is_empty() {
            return values;
        }

        values.take_from_other_formats(lowerer);
        values.clear_two_state_variables(lowerer);
        for scope in (0..lowerer.scopes.layout.scopes.len()).map(ScopeId::new) {
            lowerer.scope = scope;
            for item in lowerer.scopes.items(scope) {
                if let Item::Declaration(declaration) = item {
                    for declarator in &declaration.nets {
                        values.take_from_declarator(lowerer, declarator);
                    }
                }
            }
        }

        let unread_names = &lowerer.scopes.module.named_in_initial;
        for (net, _) in lowerer.scopes.nets() {
            if unread_names.contains(&net.name) {
                let bits: Vec<Bit> = net.cells().map(Bit::new).collect();
                values.doubt(&bits, net.span);
            }
        }
        values
    }

    fn take_from_other_formats(&mut self, lowerer: &Lowerer) {
        for declared in &lowerer.scopes.module.declared_states {
            let Some(net) = lowerer.scopes.find_net(ScopeId::MODULE, declared.net) else {
                continue;
            };

            let bit = Bit::new(lowerer.scopes.net(net).first as usize);
            if let Some(register) = self.registers.get_mut(&bit) {
                register.initial = declared.initial.map_or(Initial::Any, Initial::Value);
                register.is_uncontrolled_latch = declared.is_uncontrolled_latch;
            }
        }
    }

    fn clear_two_state_variables(&mut self, lowerer: &Lowerer) {
        for (net, facts) in lowerer.scopes.nets() {
            if facts.kind == Some(NetKind::TwoState) {
                for bit in net.cells().map(Bit::new) {
                    self.two_state.insert(bit);
                    self.set(bit, Initial::Any);
                }
            }
        }
    }

    fn take_from_declarator(&mut self, lowerer: &mut Lowerer, declarator: &Declarator) {
        let Some(value) = declarator.value else {
            return;
        };
        let name = declarator.name;
        let bits = self.bits_if_register(lowerer, name.symbol);
        if bits.is_empty() {
            return;
        }

        match lowerer.silently(|lowerer| lowerer.lower_to_fit(value, bits.len(), name.span)) {
            Some(values) => {
                for (bit, value) in bits.into_iter().zip(values) {
                    self.set(bit, initial_of(lowerer, value, name.span));
                }
            }
            None => self.doubt(&bits, name.span),
        }
    }

    /// All the bits of the variable if any of them is a register, and otherwise none.
    fn bits_if_register(&self, lowerer: &Lowerer, name: Symbol) -> Vec<Bit> {
        let Some(net) = lowerer.scopes.find_net(lowerer.scope, name) else {
            return Vec::new();
        };

        let bits = || lowerer.scopes.net(net).cells().map(Bit::new);
        if bits().any(|bit| self.registers.contains_key(&bit)) {
            bits().collect()
        } else {
            Vec::new()
        }
    }

    /// The bits of the registers that an `initial` block may assign.
    pub fn named_in(&self, lowerer: &Lowerer, block: &Item) -> Vec<Bit> {
        let tree = lowerer.context.tree;
        if may_assign_unnamed(tree, block) {
            return self.registers.keys().copied().collect();
        }

        let names = tree.names_in(tree.wiring(block)).into_iter();
        let symbols: FxHashSet<Symbol> = names.map(|name| name.symbol).collect();
        symbols
            .into_iter()
            .flat_map(|symbol| self.bits_if_register(lowerer, symbol))
            .collect()
    }

    /// Takes the values that a block has left in the registers.
    pub fn assign(&mut self, lowerer: &Lowerer, effects: &Effects, block: Span) {
        for (&bit, effect) in effects {
            let Some(register) = self.registers.get_mut(&bit) else {
                continue;
            };

            let initial = initial_of(lowerer, effect.write.value, block);
            let is_a_race = !self.assigned.insert(bit) && register.initial != initial;
            if is_a_race || effect.write.happens != Bit::ONE {
                self.set(bit, Initial::Unread(block));
            } else {
                self.set(bit, initial);
            }
        }
    }

    /// Records that the text at `place` may give these bits values that are not known.
    pub fn doubt(&mut self, bits: &[Bit], place: Span) {
        for &bit in bits {
            self.assigned.insert(bit);
            self.set(bit, Initial::Unread(place));
        }
    }

    fn set(&mut self, bit: Bit, initial: Initial) {
        if let Some(register) = self.registers.get_mut(&bit) {
            register.initial = match initial {
                Initial::Any if self.two_state.contains(&bit) => Initial::Value(false),
                _ => initial,
            };
        }
    }
}

fn initial_of(lowerer: &Lowerer, value: Bit, place: Span) -> Initial {
    match lowerer.cells.digit(value) {
        Some(Logic::Zero) => Initial::Value(false),
        Some(Logic::One) => Initial::Value(true),
        Some(Logic::Unknown | Logic::HighZ) => Initial::Any,
        None => Initial::Unread(place),
    }
}

/// Whether the block may assign a variable that it does not name by itself: through a call of any
/// kind, or by a dotted name.
fn may_assign_unnamed(tree: &Tree, block: &Item) -> bool {
    let Item::Process(process) = block else {
        return false;
    };

    let mut statements = tree.statements_in(process.body);
    let mut terms = tree.terms(tree.wiring(block)).map(|term| tree[term].kind);
    statements.any(|statement| matches!(statement, Statement::Call { .. }))
        || terms.any(|kind| {
            matches!(
                kind,
                ExprKind::UserCall(..) | ExprKind::UnknownCall(_) | ExprKind::Member(..)
            )
        })
}

/// Whether the block assigns or loads something by a dotted name, which may be in another module.
pub(super) fn assigns_dotted_name(tree: &Tree, process: &Process) -> bool {
    let mut targets = Vec::new();
    for statement in tree.statements_in(process.body) {
        match *statement {
            Statement::Assign { target, .. } => targets.push(target),
            Statement::ReadMemory { arguments, .. } => targets.extend(&tree[arguments]),
            _ => {}
        }
    }
    tree.terms(targets)
        .any(|term| matches!(tree[term].kind, ExprKind::Member(..)))
}
