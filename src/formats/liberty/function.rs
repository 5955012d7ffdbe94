//! A Liberty Boolean function. NOT binds tightest, then XOR, then AND, then OR.

use crate::formats::netlist::Netlist;
use crate::formats::text::Text;
use crate::syntax::{ExprId, GateKind};

const MOST_NESTING: usize = 200;

/// `None` if the function cannot be read.
pub(super) fn function(source: &str, text: &Text, netlist: &mut Netlist) -> Option<ExprId> {
    let mut reader = Reader {
        rest: source,
        text,
        netlist,
        depth: 0,
    };
    reader
        .chain(GateKind::Or)
        .filter(|_| reader.peek().is_none())
}

struct Reader<'r, 'a> {
    rest: &'r str,
    text: &'r Text,
    netlist: &'r mut Netlist<'a>,
    depth: usize,
}

fn is_name_part(c: char) -> bool {
    c.is_ascii_alphanumeric() || "_[].$".contains(c)
}

impl Reader<'_, '_> {
    fn peek(&mut self) -> Option<char> {
        self.rest = self
            .rest
            .trim_start_matches(|c: char| c.is_whitespace() || c == '\\');
        self.rest.chars().next()
    }

    fn eat(&mut self, any_of: &str) -> bool {
        self.peek()
            .filter(|&c| any_of.contains(c))
            .map(|_| self.rest = &self.rest[1..])
            .is_some()
    }

    fn chain(&mut self, gate: GateKind) -> Option<ExprId> {
        let (start, mut operands) = (self.text.span(self.rest), Vec::new());
        loop {
            operands.push(match gate {
                GateKind::Or => self.chain(GateKind::And)?,
                GateKind::And => self.chain(GateKind::Xor)?,
                _ => self.factor()?,
            });
            let goes_on = match gate {
                GateKind::Or => self.eat("+|"),
                // Two operands side by side are ANDed.
                GateKind::And => {
                    self.eat("*&")
                        || self
                            .peek()
                            .is_some_and(|c| is_name_part(c) || "(!".contains(c))
                }
                _ => self.eat("^"),
            };
            if !goes_on {
                return Some(self.netlist.combine(
                    gate,
                    &operands,
                    start.to(self.text.span(self.rest).before()),
                ));
            }
        }
    }

    fn factor(&mut self) -> Option<ExprId> {
        let mut is_inverted = false;
        while self.eat("!") {
            is_inverted = !is_inverted;
        }
        let value = if self.eat("(") {
            self.depth = Some(self.depth + 1).filter(|&depth| depth < MOST_NESTING)?;
            let inner = self.chain(GateKind::Or).filter(|_| self.eat(")"))?;
            self.depth -= 1;
            inner
        } else {
            let word;
            (word, self.rest) = self.rest.split_at(
                self.rest
                    .find(|c| !is_name_part(c))
                    .unwrap_or(self.rest.len()),
            );
            match word {
                "" => return None,
                "0" | "1" => self.netlist.constant(word == "1", self.text.span(word)),
                _ => {
                    let net = self.netlist.net(word, self.text.span(word));
                    self.netlist.literal(net, true)
                }
            }
        };
        while self.eat("'") {
            is_inverted = !is_inverted;
        }
        Some(if is_inverted {
            self.netlist.not(value)
        } else {
            value
        })
    }
}
