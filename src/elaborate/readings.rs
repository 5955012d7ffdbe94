//! Keeps the values of the parts of a question that explain its answer: the nets that it names,
//! and the two sides of each comparison.

use rustc_hash::FxHashMap;

use super::cells::{Bit, Bits, Cell};
use super::context::Context;
use crate::source::Span;
use crate::syntax::{ExprId, ExprKind, Tree};

/// Nobody reads more parts of one expression than this.
const MOST_READINGS: usize = 24;

/// A part of a question, as cells of the top module.
pub(crate) struct ReadingBits {
    pub text: String,
    pub span: Span,
    pub bits: Bits,
    pub is_signed: bool,
}

/// The parts of the expression that is being lowered. It is empty outside a question.
#[derive(Default)]
pub(crate) struct Readings {
    /// Each has its bits and its sign, once it has been lowered.
    wanted: FxHashMap<ExprId, Option<(Bits, bool)>>,
}

impl Readings {
    pub fn of(tree: &Tree, root: ExprId) -> Self {
        let mut wanted = FxHashMap::from_iter([(root, None)]);
        for expr in tree.terms(vec![root]) {
            match tree[expr].kind {
                _ if wanted.len() >= MOST_READINGS => break,
                ExprKind::Binary(op, left, right) if op.is_comparison() => {
                    wanted.extend([(left, None), (right, None)]);
                }
                _ if is_reference(tree, expr) => _ = wanted.insert(expr, None),
                _ => {}
            }
        }
        Self { wanted }
    }

    /// A net is noted first as it is declared, and keeps that width and sign in any context.
    #[inline]
    pub fn note(&mut self, expr: ExprId, bits: &[Bit], is_signed: bool) {
        if !self.wanted.is_empty()
            && let Some(reading) = self.wanted.get_mut(&expr)
        {
            reading.get_or_insert_with(|| (Bits::from_slice(bits), is_signed));
        }
    }

    /// Those that were lowered, as they come in the text.
    pub fn finish(self, context: Context) -> Vec<ReadingBits> {
        let mut readings = Vec::new();
        for (expr, value) in self.wanted {
            let span = context.span(expr);
            readings.extend(value.map(|(bits, is_signed)| ReadingBits {
                text: context.sources.text(span).into(),
                span,
                bits,
                is_signed,
            }));
        }
        readings.sort_by_key(|reading| (reading.span.end, reading.span.start));
        readings
    }
}

impl ReadingBits {
    /// Whether it depends on no cell that is neither 0 nor 1.
    pub fn is_defined(&self, cells: &[Cell]) -> bool {
        let mut is_seen = vec![false; cells.len()];
        let mut pending = self.bits.to_vec();
        while let Some(bit) = pending.pop() {
            let cell = cells[bit.index()];
            if cell.is_undefined() {
                return false;
            }
            if !std::mem::replace(&mut is_seen[bit.index()], true) {
                pending.extend(cell.operands());
            }
        }
        true
    }
}

fn is_reference(tree: &Tree, expr: ExprId) -> bool {
    matches!(
        tree[expr].kind,
        ExprKind::Name { .. } | ExprKind::Member(..) | ExprKind::Index(..) | ExprKind::Slice { .. }
    )
}
