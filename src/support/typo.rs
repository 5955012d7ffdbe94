//! Finds the name that a misspelled one was meant to be, for "did you mean" hints.
//!
//! An edit is one character inserted, deleted or replaced, or two neighbours swapped. Comparing
//! two names costs the product of their lengths, so very long names are not compared.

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

    let distance = strsim::osa_distance(&typed.to_lowercase(), &name.to_lowercase());
    // Something of the name must be left, since any one letter is one edit from any other.
    (distance <= allowed && distance < longer).then_some(distance)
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
