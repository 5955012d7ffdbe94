//! The comments and attributes that mean something to a synthesis tool, and so to gatesat.

use crate::syntax::Promises;

/// A comment is a pragma if it starts with one of these.
const ADDRESSEES: [&str; 5] = ["synopsys", "synthesis", "pragma", "cadence", "ambit"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pragma {
    BlackBox,
    Case(Promises),
    TranslateOff,
    TranslateOn,
}

impl Pragma {
    /// `text` is the inside of the comment.
    pub fn in_comment(text: &str) -> Option<Self> {
        let mut words = text.split([' ', '\t', ',']).filter(|word| !word.is_empty());
        let first = words.next()?;
        if !ADDRESSEES
            .iter()
            .any(|addressee| first.eq_ignore_ascii_case(addressee))
        {
            return None;
        }

        let words: Vec<_> = words.collect();
        match words[..] {
            ["translate_off", ..] | ["translate", "off", ..] => Some(Self::TranslateOff),
            ["translate_on", ..] | ["translate", "on", ..] => Some(Self::TranslateOn),
            // Each directive has a `_`, which tells it from a sentence.
            _ => Self::of_case(words.into_iter().take_while(|word| word.contains('_'))),
        }
    }

    /// `text` is the inside of the attribute.
    pub fn in_attribute(text: &str) -> Option<Self> {
        if !text.contains("black") && !text.contains("_case") {
            return None;
        }

        let mut names = text.split(',').filter_map(|entry| {
            let (name, value) = entry.split_once('=').unwrap_or((entry, "1"));
            let value = value.trim().trim_matches('"');

            let is_off = value.ends_with('0')
                || ["false", "no"]
                    .iter()
                    .any(|off| value.eq_ignore_ascii_case(off));
            (!is_off).then_some(name.trim())
        });

        let is_black_box = |name| matches!(name, "blackbox" | "black_box" | "syn_black_box");
        Self::of_case(names.clone()).or_else(|| names.any(is_black_box).then_some(Self::BlackBox))
    }

    fn of_case<'t>(words: impl Iterator<Item = &'t str>) -> Option<Self> {
        let promises = words.fold(Promises::None, |promises, word| match word {
            "full_case" => promises.and(Promises::Full),
            "parallel_case" => promises.and(Promises::Parallel),
            _ => promises,
        });
        (promises != Promises::None).then_some(Self::Case(promises))
    }
}

/// How much of the text after a `translate_off` is passed over. `None` if no `translate_on` comes.
///
/// Quartus puts the masks of its LUTs in such regions, so one that has a `defparam` is read.
pub(super) fn hidden_length(text: &str) -> Option<usize> {
    let ends_region = |&(at, _): &(usize, &str)| {
        let Some(comment) = text[at + 1..].strip_prefix(['/', '*']) else {
            return false;
        };
        let end = comment
            .find(['\r', '\n', '*', '/'])
            .unwrap_or(comment.len());
        Pragma::in_comment(&comment[..end]) == Some(Pragma::TranslateOn)
    };

    let (length, _) = text.match_indices('/').find(ends_region)?;
    let mut lines = text[..length].lines();
    let has_defparam = lines.any(|line| line.trim_start().starts_with("defparam"));
    Some(if has_defparam { 0 } else { length })
}
