//! Parses Liberty's Boolean expressions, by recursive descent.
//!
//! ```text
//! or      = and { ("+" | "|") and }
//! and     = xor { ["*" | "&"] xor }      two operands side by side are ANDed
//! xor     = factor { "^" factor }        XOR binds tighter than AND, unlike in Verilog
//! factor  = { "!" } primary { "'" }      both marks mean NOT
//! primary = "0" | "1" | name | "(" or ")"
//! ```

use rustc_hash::FxHashMap;

use super::unsupported::{CellResult, Unsupported};
use crate::formats::reading::NetlistBuilder;
use crate::syntax::{ExprId, GateKind, Name};

/// Brackets must nest less deeply than this, which bounds the recursion.
const NESTING_LIMIT: usize = 200;

/// Which bit of each bus, bundle and bank a name stands for.
#[derive(Clone, Copy)]
pub(super) struct Lane<'v> {
    pub vectors: &'v Vectors<'v>,
    /// `None` outside any of those, where only single pins can be named.
    pub position: Option<LanePosition>,
}

/// One bit of something that is `width` bits wide.
#[derive(Clone, Copy)]
pub(super) struct LanePosition {
    pub index: usize,
    pub width: usize,
}

/// The names of the bits of each bus, bundle and bank of a cell, lowest first.
pub(super) type Vectors<'t> = FxHashMap<&'t str, Vec<String>>;

impl Lane<'_> {
    /// The net that a word of the file stands for. `None` for a vector of another width.
    pub fn net(self, word: &str, netlist: &mut NetlistBuilder) -> Option<Name> {
        let Some(bits) = self.vectors.get(word) else {
            return Some(netlist.net(word));
        };

        let index = match self.position {
            Some(position) if position.width == bits.len() => position.index,
            _ if bits.len() == 1 => 0,
            _ => return None,
        };
        Some(netlist.net_at(&bits[index], netlist.text.span(word)))
    }

    /// The expression in an attribute's value, if there is a value.
    pub fn read<'t>(
        self,
        source: Option<&'t str>,
        netlist: &mut NetlistBuilder,
    ) -> CellResult<'t, Option<ExprId>> {
        let Some(source) = source else {
            return Ok(None);
        };

        let mut parser = Parser {
            rest: source,
            netlist,
            lane: self,
            depth: 0,
        };
        match parser.or() {
            Some(expression) if parser.peek().is_none() => Ok(Some(expression)),
            _ => Err(Unsupported(source)),
        }
    }
}

/// A position in an expression. Each rule returns `None` if the text does not fit it.
struct Parser<'r, 'a> {
    /// The text that is still to be read.
    rest: &'r str,
    netlist: &'r mut NetlistBuilder<'a>,
    lane: Lane<'r>,
    /// How many brackets are open.
    depth: usize,
}

impl<'r> Parser<'r, '_> {
    fn or(&mut self) -> Option<ExprId> {
        self.chain(GateKind::Or, Self::and, |parser| parser.eat_any("+|"))
    }

    fn and(&mut self) -> Option<ExprId> {
        self.chain(GateKind::And, Self::xor, |parser| {
            parser.eat_any("*&") || parser.peek().is_some_and(starts_factor)
        })
    }

    fn xor(&mut self) -> Option<ExprId> {
        self.chain(GateKind::Xor, Self::factor, |parser| parser.eat_any("^"))
    }

    /// Parses one `operand`, and another for as long as `operator` finds one between them.
    fn chain(
        &mut self,
        gate: GateKind,
        operand: fn(&mut Self) -> Option<ExprId>,
        operator: fn(&mut Self) -> bool,
    ) -> Option<ExprId> {
        let start = self.netlist.text.span(self.rest);

        let mut operands = vec![operand(self)?];
        while operator(self) {
            operands.push(operand(self)?);
        }

        let end = self.netlist.text.span(self.rest).before();
        Some(self.netlist.combine(gate, &operands, start.to(end)))
    }

    fn factor(&mut self) -> Option<ExprId> {
        let mut is_inverted = false;
        while self.eat_any("!") {
            is_inverted = !is_inverted;
        }
        let value = self.primary()?;
        while self.eat_any("'") {
            is_inverted = !is_inverted;
        }

        if is_inverted {
            Some(self.netlist.not(value))
        } else {
            Some(value)
        }
    }

    fn primary(&mut self) -> Option<ExprId> {
        if self.eat_any("(") {
            return self.bracketed();
        }

        match self.take_word() {
            "" => None,
            digit @ ("0" | "1") => {
                let span = self.netlist.text.span(digit);
                Some(self.netlist.constant(digit == "1", span))
            }
            name => {
                let net = self.lane.net(name, self.netlist)?;
                Some(self.netlist.value(net))
            }
        }
    }

    /// Parses what follows a `(`, up to and with the `)`.
    fn bracketed(&mut self) -> Option<ExprId> {
        self.depth += 1;
        if self.depth >= NESTING_LIMIT {
            return None;
        }

        let inner = self.or()?;
        self.depth -= 1;
        self.eat_any(")").then_some(inner)
    }

    /// Passes over white space and the `\` that continues a line, and returns the next character.
    fn peek(&mut self) -> Option<char> {
        self.rest = self
            .rest
            .trim_start_matches(|c: char| c.is_whitespace() || c == '\\');
        self.rest.chars().next()
    }

    /// Takes the next character if it is one of these, which must all be ASCII.
    fn eat_any(&mut self, characters: &str) -> bool {
        let is_next = self.peek().is_some_and(|c| characters.contains(c));
        if is_next {
            self.rest = &self.rest[1..];
        }
        is_next
    }

    /// Takes a name or a constant. The word is empty if neither comes next.
    fn take_word(&mut self) -> &'r str {
        let length = self.rest.find(|c| !is_name_part(c));
        let (word, rest) = self.rest.split_at(length.unwrap_or(self.rest.len()));
        self.rest = rest;
        word
    }
}

fn is_name_part(c: char) -> bool {
    c.is_ascii_alphanumeric() || "_[].$".contains(c)
}

fn starts_factor(c: char) -> bool {
    is_name_part(c) || c == '(' || c == '!'
}
