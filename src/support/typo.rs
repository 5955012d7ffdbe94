//! Finds the name that a misspelled one was meant to be, for "did you mean" hints.
//!
//! An edit is one character inserted, deleted or replaced, or two neighbours swapped. Comparing
//! two names costs the product of their lengths, so the ends that they share are cut off first, and
//! very long names are not compared.

const LONGEST_COMPARED: usize = 200;

/// A typo may have one edit for each this many bytes of the longer name.
const BYTES_PER_EDIT: usize = 3;

/// However long the names are, a typo has no more edits than this.
const MOST_EDITS: usize = 3;

/// How many edits turn `typed` into `name`, if they are few enough for a typo.
///
/// A difference of case costs no edit. A name is not a typo of itself.
pub(crate) fn typo_distance(typed: &str, name: &str) -> Option<usize> {
    let longer = typed.len().max(name.len());
    let allowed = (longer / BYTES_PER_EDIT).clamp(1, MOST_EDITS);

    let lengths_are_too_far = typed.len().abs_diff(name.len()) > allowed;
    if lengths_are_too_far || typed.len() > LONGEST_COMPARED || typed == name {
        return None;
    }
    if typed.eq_ignore_ascii_case(name) {
        return Some(0);
    }

    let (typed, name) = (typed.to_lowercase(), name.to_lowercase());
    let (typed, name) = without_shared_ends(&typed, &name);
    if !may_be_near(typed, name, allowed) {
        return None;
    }

    let distance = strsim::osa_distance(typed, name);
    // Something of the name must be left, since any one letter is one edit from any other.
    (distance <= allowed && distance < longer).then_some(distance)
}

fn without_shared_ends<'a>(a: &'a str, b: &'a str) -> (&'a str, &'a str) {
    fn shared_bytes(pairs: impl Iterator<Item = (char, char)>) -> usize {
        pairs
            .take_while(|(a, b)| a == b)
            .map(|(a, _)| a.len_utf8())
            .sum()
    }

    let start = shared_bytes(a.chars().zip(b.chars()));
    let (a, b) = (&a[start..], &b[start..]);
    let end = shared_bytes(a.chars().rev().zip(b.chars().rev()));
    (&a[..a.len() - end], &b[..b.len() - end])
}

/// An edit changes the counts of two characters at most, each by one. That rules out most names.
fn may_be_near(a: &str, b: &str, most_edits: usize) -> bool {
    let mut surplus = [0_i32; 64];
    for (text, step) in [(a, 1), (b, -1)] {
        for c in text.chars() {
            surplus[c as usize % surplus.len()] += step;
        }
    }
    surplus
        .iter()
        .map(|it| it.unsigned_abs() as usize)
        .sum::<usize>()
        <= 2 * most_edits
}

/// The candidate whose name is most like `typed`. Of several that are equally near, the first wins.
pub(crate) fn nearest<'a, T>(
    typed: &str,
    candidates: impl IntoIterator<Item = (&'a str, T)>,
) -> Option<T> {
    let (_, candidate) = candidates
        .into_iter()
        .filter_map(|(name, candidate)| Some((typo_distance(typed, name)?, candidate)))
        .min_by_key(|&(distance, _)| distance)?;
    Some(candidate)
}

/// [`nearest`], for candidates that are only names.
pub(crate) fn nearest_name<'a>(
    typed: &str,
    names: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    nearest(typed, names.into_iter().map(|name| (name, name)))
}
