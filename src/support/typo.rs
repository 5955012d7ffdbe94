//! Which name a misspelled one was meant to be.

/// How many slips of the hand turn `typed` into `name`, if they are few enough for a typo.
pub(crate) fn typo_distance(typed: &str, name: &str) -> Option<usize> {
    const LONGEST_COMPARED: usize = 200;
    let allowed = (typed.len().max(name.len()) / 3).clamp(1, 3);
    if typed.len().abs_diff(name.len()) > allowed || typed.len() > LONGEST_COMPARED || typed == name
    {
        return None;
    }
    if typed.eq_ignore_ascii_case(name) {
        return Some(0);
    }
    let distance = strsim::osa_distance(&typed.to_lowercase(), &name.to_lowercase());
    // Any one-letter name is one slip from any other.
    (distance <= allowed && distance < typed.len().max(name.len())).then_some(distance)
}

/// The candidate whose name is most like `typed`; the first, of several equally near.
pub(crate) fn nearest<'a, T>(
    typed: &str,
    candidates: impl IntoIterator<Item = (&'a str, T)>,
) -> Option<T> {
    let scored = candidates
        .into_iter()
        .filter_map(|(name, item)| Some((typo_distance(typed, name)?, item)));
    scored
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, item)| item)
}

pub(crate) fn nearest_name<'a>(
    typed: &str,
    names: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    nearest(typed, names.into_iter().map(|name| (name, name)))
}
