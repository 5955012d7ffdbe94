//! The action for a driver's strengths, such as `(strong0, weak1)`.

use super::Builder;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::{Strength, Strengths};

/// What one word says.
struct StrengthWord {
    strength: Strength,
    /// The value that it is for.
    value: bool,
}

impl StrengthWord {
    fn parse(word: &str) -> Option<Self> {
        let strength = match word.strip_suffix(['0', '1'])? {
            "highz" => Strength::HighZ,
            "weak" => Strength::Weak,
            "pull" => Strength::Pull,
            "strong" => Strength::Strong,
            "supply" => Strength::Supply,
            _ => return None,
        };
        Some(Self {
            strength,
            value: word.ends_with('1'),
        })
    }
}

impl Builder<'_> {
    /// One word alone is for a pull-up or pull-down, which drives only one value.
    pub fn strengths(&mut self, first: Span, second: Option<Span>) -> Strengths {
        let word = |span| StrengthWord::parse(self.context.sources.text(span));

        match (word(first), second.map(word)) {
            (Some(only), None) => Strengths::both(only.strength),
            (Some(a), Some(Some(b))) if a.value != b.value || a.strength == b.strength => {
                let (zero, one) = if a.value { (b, a) } else { (a, b) };
                Strengths {
                    zero: zero.strength,
                    one: one.strength,
                }
            }
            _ => {
                let error =
                    Diagnostic::new(Code::SyntaxError, "these are not a driver's strengths")
                        .label(
                            first.to(second.unwrap_or(first)),
                            "one is for 0, and one for 1",
                        )
                        .help("write them as in `(strong0, weak1)`");
                self.report(error);
                Strengths::STRONG
            }
        }
    }
}
