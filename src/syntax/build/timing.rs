//! The one thing in a `specify` block that bears on values: the delayed nets of timing checks.
//!
//! `$setuphold(posedge CLK, D, 0, 0, notifier, , , CLK_late, D_late)` drives its last two arguments
//! from the signals in its first two, and a cell's logic often reads only those copies.

use super::Builder;
use crate::syntax::lex::Token;
use crate::syntax::{DelayedNet, Terminal};

const CHECKS_WITH_DELAYED_NETS: [&str; 2] = ["$setuphold", "$recrem"];

/// The position of the first delayed net among the arguments.
const FIRST_DELAYED_NET: usize = 7;

impl Builder<'_> {
    /// `tokens` are those between `specify` and `endspecify`. Their kinds may have been lost, so
    /// this goes by their text. A net that it cannot make out stays undriven, which is reported.
    pub fn add_delayed_nets(&mut self, tokens: &[Token]) {
        let mut found = Vec::new();

        for statement in tokens.split(|token| self.spelling(token) == ";") {
            let [check, _open, arguments @ .., _close] = statement else {
                continue;
            };
            if !CHECKS_WITH_DELAYED_NETS.contains(&self.spelling(check)) {
                continue;
            }

            let arguments = self.split_arguments(arguments);
            let copies = arguments.iter().skip(FIRST_DELAYED_NET);
            for (event, copy) in arguments.iter().zip(copies) {
                if let Some(signal) = self.signal_of_event(event)
                    && let Some(net) = self.terminal(copy)
                {
                    found.push(DelayedNet { net, signal });
                }
            }
        }

        if let Some(module) = &mut self.module {
            module.delayed_nets.append(&mut found);
        }
    }

    fn spelling(&self, token: &Token) -> &str {
        self.context.sources.text(token.span)
    }

    /// Splits at the commas that are outside all brackets.
    fn split_arguments<'t>(&self, tokens: &'t [Token]) -> Vec<&'t [Token]> {
        let mut depth = 0;
        let is_separator = |token: &Token| {
            match self.spelling(token) {
                "(" | "[" | "{" => depth += 1,
                ")" | "]" | "}" => depth -= 1,
                text => return text == "," && depth == 0,
            }
            false
        };
        tokens.split(is_separator).collect()
    }

    /// The signal of an event such as `posedge CLK &&& enabled` or `edge [01, 0x] CLK`.
    fn signal_of_event(&self, event: &[Token]) -> Option<Terminal> {
        let event = event.split(|token| self.spelling(token) == "&&").next()?;

        let edge_length = match self.spelling(event.first()?) {
            "posedge" | "negedge" => 1,
            "edge" => event.iter().position(|token| self.spelling(token) == "]")? + 1,
            _ => 0,
        };
        self.terminal(&event[edge_length..])
    }

    /// `net` or `net[3]`
    fn terminal(&self, tokens: &[Token]) -> Option<Terminal> {
        let (name, index) = match tokens {
            [name] => (name, None),
            [name, open, index, _close] if self.spelling(open) == "[" => {
                (name, Some(self.spelling(index).parse().ok()?))
            }
            _ => return None,
        };
        Some(Terminal {
            name: name.name(),
            index,
        })
    }
}
