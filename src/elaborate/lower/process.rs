//! Flip-flops and latches, cut open: what they hold becomes an input, and their pins outputs.

use std::collections::BTreeMap;

use crate::circuit::Role;
use crate::diagnostic::{Code, Diagnostic, Reported};
use crate::elaborate::body::Register;
use crate::elaborate::cells::builder::{Bit, Cell};
use crate::elaborate::module::ModuleBuilder;
use crate::source::Span;
use crate::syntax::{Edge, ExprId, ExprKind, GateKind, Process, Statement, StatementId, UnaryOp};

/// What a statement does to one stored bit.
#[derive(Clone, Copy)]
struct Write {
    value: Bit,
    /// Whether it is written at all.
    happens: Bit,
    span: Span,
}

type Writes = BTreeMap<Bit, Write>;

impl ModuleBuilder<'_, '_> {
    pub fn wire_process(&mut self, process: &Process) -> Result<(), Reported> {
        let (mut edges, mut action) = (process.edges.clone(), Some(process.body));
        // Every edge but the clock is a reset or set, and an `if` tests each of those first.
        let (mut forced, mut earlier) = (Vec::new(), Bit::ZERO);
        while edges.len() > 1 {
            let tested = action.and_then(|action| match self.design.tree[self.unwrapped(action)] {
                Statement::If {
                    condition,
                    then,
                    otherwise,
                } => Some((
                    edges.iter().position(|&edge| self.tests(condition, edge))?,
                    condition,
                    then,
                    otherwise,
                )),
                _ => None,
            });
            let Some((edge, condition, then, otherwise)) = tested else {
                return Err(self.not_storage(
                    process.span,
                    "every edge but the clock must be tested by an `if`, before anything else",
                ));
            };
            edges.remove(edge);
            let (asserted, mut writes) = (self.truth(condition)?, Writes::new());
            self.perform(then, &mut writes, false)?;
            let not_earlier = self.cells.not(earlier);
            forced.push((self.cells.and(asserted, not_earlier), writes));
            (earlier, action) = (self.cells.or(earlier, asserted), otherwise);
        }
        let mut writes = Writes::new();
        action
            .into_iter()
            .try_for_each(|action| self.perform(action, &mut writes, false))?;
        let clock = edges
            .first()
            .map(|edge| {
                self.lower(edge.signal, 0)
                    .map(|signal| (signal.bits[0], edge.rising))
            })
            .transpose()?;
        self.cells.span = process.span;
        let clock = clock.map(|(signal, rising)| {
            if rising {
                signal
            } else {
                self.cells.not(signal)
            }
        });
        for (&state, write) in forced.iter().flat_map(|(_, writes)| writes) {
            writes.entry(state).or_insert(Write {
                value: state,
                happens: Bit::ZERO,
                ..*write
            });
        }
        for (state, write) in writes {
            self.spend(60, 10, process.span)?;
            if self.cells.cells[state.index()] != Cell::Open {
                self.second_driver(state, write.span);
                continue;
            }
            self.cells.set(state, Cell::State, write.span);
            let timing = if process.is_latch {
                Some((Role::Enable, write.happens))
            } else {
                clock.map(|clock| (Role::Clock, clock))
            };
            let pins = self
                .pins(state, write.value, &forced)
                .into_iter()
                .chain(timing)
                .collect();
            self.body.registers.push(Register { state, pins });
        }
        Ok(())
    }

    /// `forced` has, for each reset or set, whether it is the one in force, and what it writes.
    fn pins(&mut self, state: Bit, mut next: Bit, forced: &[(Bit, Writes)]) -> Vec<(Role, Bit)> {
        let (mut clear, mut preset) = (Bit::ZERO, Bit::ZERO);
        for (in_force, writes) in forced {
            let write = writes.get(&state).copied().unwrap_or(Write {
                value: state,
                happens: Bit::ZERO,
                span: Span::NONE,
            });
            if write.happens != Bit::ONE {
                // A bit that a reset leaves alone is not clocked while the reset lasts.
                next = self.cells.choose(*in_force, &[state], &[next])[0];
            }
            let (acts, to_zero) = (
                self.cells.and(*in_force, write.happens),
                self.cells.not(write.value),
            );
            let (clears, presets) = (
                self.cells.and(acts, to_zero),
                self.cells.and(acts, write.value),
            );
            (clear, preset) = (self.cells.or(clear, clears), self.cells.or(preset, presets));
        }
        let controls = [(Role::Clear, clear), (Role::Preset, preset)]
            .into_iter()
            .filter(|&(_, pin)| pin != Bit::ZERO);
        std::iter::once((Role::Next, next))
            .chain(controls)
            .collect()
    }

    fn unwrapped(&self, mut action: StatementId) -> StatementId {
        while let Statement::Block(actions) = &self.design.tree[action]
            && let [only] = actions[..]
        {
            action = only;
        }
        action
    }

    /// Whether the condition is true at the level that the edge goes to.
    fn tests(&self, condition: ExprId, edge: Edge) -> bool {
        use crate::syntax::{BinaryOp, Logic};
        let tree = self.design.tree;
        let level = |expr: ExprId| match tree[expr].kind {
            ExprKind::Integer(value @ (0 | 1)) => Some(value == 1),
            ExprKind::Literal(literal)
                if matches!(tree[literal].digits[..], [Logic::Zero | Logic::One]) =>
            {
                Some(tree[literal].digits[0] == Logic::One)
            }
            _ => None,
        };
        let (signal, is_high) = match tree[condition].kind {
            _ if condition == edge.signal => return edge.rising,
            ExprKind::Unary(UnaryOp::Invert | UnaryOp::Reduce(GateKind::Nor), signal) => {
                (signal, Some(false))
            }
            ExprKind::Binary(op @ (BinaryOp::Equal | BinaryOp::NotEqual), signal, value) => (
                signal,
                level(value).map(|level| level == (op == BinaryOp::Equal)),
            ),
            _ => (condition, Some(true)),
        };
        let text = |expr: ExprId| self.design.sources.text(tree[expr].span);
        is_high == Some(edge.rising) && text(signal) == text(edge.signal)
    }

    fn not_storage(&mut self, span: Span, why: &str) -> Reported {
        let diagnostic = Diagnostic::new(
            Code::Unsupported,
            "this block is not a flip-flop that gatesat reads",
        )
        .label(span, why);
        self.report(
            diagnostic.help("write it as `always @(posedge clock or negedge reset) if (!reset) q <= 0; else q <= d;`"),
        )
    }

    /// Adds what the statement does to `writes`. `has_siblings` is whether others run with it.
    fn perform(
        &mut self,
        action: StatementId,
        writes: &mut Writes,
        has_siblings: bool,
    ) -> Result<(), Reported> {
        let tree = self.design.tree;
        match tree[action] {
            Statement::Assign {
                target,
                is_blocking: true,
                ..
            } if has_siblings => Err(self.not_storage(
                tree[target].span,
                "with `=`, later statements would see the new value; use `<=`",
            )),
            Statement::Assign { target, value, .. } => {
                let (bits, span) = (self.target(target)?, tree[target].span);
                let values = self.lower_to_fit(value, bits.len(), span)?;
                writes.extend(bits.into_iter().zip(values).map(|(bit, value)| {
                    (
                        bit,
                        Write {
                            value,
                            happens: Bit::ONE,
                            span,
                        },
                    )
                }));
                Ok(())
            }
            Statement::Block(ref actions) => self.nested(self.module.name.span, |builder| {
                actions.iter().try_for_each(|&action| {
                    builder.perform(action, writes, has_siblings || actions.len() > 1)
                })
            }),
            Statement::If {
                condition,
                then,
                otherwise,
            } => self.nested(tree[condition].span, |builder| {
                let select = builder.truth(condition)?;
                builder.spend(writes.len() * 16, 0, tree[condition].span)?;
                let mut taken = writes.clone();
                builder.perform(then, &mut taken, has_siblings)?;
                otherwise
                    .into_iter()
                    .try_for_each(|action| builder.perform(action, writes, has_siblings))?;
                builder.cells.span = tree[condition].span;
                builder.merge(select, &taken, writes);
                Ok(())
            }),
        }
    }

    fn merge(&mut self, select: Bit, taken: &Writes, writes: &mut Writes) {
        let held = |state: Bit, span| Write {
            value: state,
            happens: Bit::ZERO,
            span,
        };
        for (&state, write) in taken {
            writes.entry(state).or_insert(held(state, write.span));
        }
        for (&state, write) in writes {
            let other = taken
                .get(&state)
                .copied()
                .unwrap_or(held(state, write.span));
            let merged = self.cells.choose(
                select,
                &[other.value, other.happens],
                &[write.value, write.happens],
            );
            (write.value, write.happens) = (merged[0], merged[1]);
        }
    }
}
