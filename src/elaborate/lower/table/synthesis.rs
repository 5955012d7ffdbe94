//! Gates for a small function with don't-cares, which use no variable that it can do without.

use crate::elaborate::cells::{Bit, Cells};

/// A function's value for each pattern, where bit `k` of the index is variable `k`. `None` is a
/// don't-care.
type Values = Vec<Option<bool>>;

pub(super) fn synthesise(cells: &mut Cells, variables: &[Bit], mut values: Values) -> Bit {
    // Dropping variables from the whole function first keeps each branch from filling in its
    // don't-cares in a way of its own. The last variable is the first to be tried.
    let mut needed = variables.to_vec();
    for variable in (0..variables.len()).rev() {
        if let Some(merged) = without_variable(&values, variable) {
            values = merged;
            needed.remove(variable);
        }
    }

    let Some((&select, rest)) = needed.split_last() else {
        return Bit::from(values[0] == Some(true));
    };

    let high = values.split_off(values.len() / 2);
    let then = synthesise(cells, rest, high);
    let otherwise = synthesise(cells, rest, values);
    cells.choose_bit(select, then, otherwise)
}

/// The function of the other variables that agrees with this one, if there is one.
fn without_variable(values: &Values, variable: usize) -> Option<Values> {
    let mask = 1 << variable;

    let patterns = (0..values.len()).filter(|pattern| pattern & mask == 0);
    patterns
        .map(|pattern| match (values[pattern], values[pattern | mask]) {
            (Some(low), Some(high)) if low != high => None,
            (low, high) => Some(low.or(high)),
        })
        .collect()
}
