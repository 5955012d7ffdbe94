//! The unknown names that are no typos: a macro without its backtick, another language's constant,
//! or a textbook's product.

use super::unknown::UnknownName;
use crate::diagnostic::{Code, Diagnostic};

/// Words of other languages, in either case, with Verilog's.
const WORDS: [(&str, &str); 4] = [
    ("true high on", "1'b1"),
    ("false low off", "1'b0"),
    ("others otherwise _", "default"),
    ("null none", "0"),
];

/// A longer name is not taken apart.
const LONGEST_PRODUCT: usize = 12;

impl UnknownName<'_> {
    pub(super) fn foreign_word(&self) -> Option<Diagnostic> {
        if self.place.instance.is_some() || self.place.scope != self.scope {
            return None;
        }
        self.bare_macro()
            .or_else(|| self.constant_word())
            .or_else(|| self.product())
            .or_else(|| self.bare_digits())
    }

    fn error(&self, message: String) -> Diagnostic {
        Diagnostic::new(Code::UnknownNet, message)
            .label(self.name.span, "nothing is declared with this name")
    }

    fn bare_macro(&self) -> Option<Diagnostic> {
        if !self.context.tree.macro_names.contains(&self.name.symbol) {
            return None;
        }

        let name = self.text();
        let error = self.error(format!(
            "`{name}` is a macro, and each use of it needs a backtick"
        ));
        Some(
            error
                .help(format!("write `` `{name} ``"))
                .replace(self.name.span.before(), "`", true),
        )
    }

    fn constant_word(&self) -> Option<Diagnostic> {
        let name = self.text();
        let is_among = |words: &str| words.split(' ').any(|word| word.eq_ignore_ascii_case(name));
        let &(_, meant) = WORDS.iter().find(|(words, _)| is_among(words))?;

        let is_item = self
            .context
            .sources
            .around(self.name.span)
            .after
            .trim_start()
            .starts_with(':');
        if meant == "default" && !is_item {
            return None;
        }

        let is_certain = is_among("true false others");
        let message =
            format!("`{name}` is another language's word for what Verilog writes as `{meant}`");
        Some(
            self.error(message)
                .rewrite(self.name.span, meant, is_certain),
        )
    }

    /// `ab` for `a & b`. Each factor is a letter, with any digits after it.
    fn product(&self) -> Option<Diagnostic> {
        let name = self.text();
        if name.len() > LONGEST_PRODUCT || self.mode.is_constant() {
            return None;
        }

        let starts: Vec<_> = name
            .match_indices(char::is_alphabetic)
            .map(|(start, _)| start)
            .chain([name.len()])
            .collect();
        let factors: Vec<_> = starts
            .windows(2)
            .map(|ends| &name[ends[0]..ends[1]])
            .collect();
        let is_net = |factor: &&str| {
            let symbol = self.context.tree.names.find(factor);
            symbol.is_some_and(|symbol| self.scopes.find_net(self.scope, symbol).is_some())
        };
        let has_repeat = factors.windows(2).any(|pair| pair[0] == pair[1]);
        if factors.len() < 2 || starts[0] != 0 || has_repeat || !factors.iter().all(is_net) {
            return None;
        }

        let product = factors.join(" & ");
        let message = format!(
            "`{name}` is read as one name: letters side by side are not an AND, as they are in a textbook"
        );
        Some(
            self.error(message)
                .rewrite(self.name.span, &format!("({product})"), false),
        )
    }

    /// `FF`, `hFF` or `b1010`, which lack the start of a number.
    fn bare_digits(&self) -> Option<Diagnostic> {
        let name = self.text();
        let is_hexadecimal = |digits: &str| {
            digits.len() > 1
                && digits
                    .bytes()
                    .all(|digit| matches!(digit, b'0'..=b'9' | b'A'..=b'F'))
        };
        let is_binary = |digits: &&str| {
            digits.len() > 2 && digits.bytes().all(|digit| matches!(digit, b'0' | b'1'))
        };

        let meant = if let Some(digits) = name.strip_prefix('b').filter(is_binary) {
            format!("{}'b{digits}", digits.len())
        } else {
            let digits = name.strip_prefix(['h', 'x']).unwrap_or(name);
            let looks_like_number = digits.len() < name.len() || digits.len().is_multiple_of(2);
            (is_hexadecimal(digits) && looks_like_number)
                .then(|| format!("{}'h{digits}", 4 * digits.len()))?
        };
        let message =
            format!("there is no net `{name}`, and as a number it lacks its width and base");
        Some(self.error(message).rewrite(self.name.span, &meant, false))
    }
}
