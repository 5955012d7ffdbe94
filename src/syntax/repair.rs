//! Finds what the writer meant by trying each usual slip in reverse, and parsing again.
//!
//! This is the single-token repair of Burke and Fisher. An edit is believed when the parser then
//! gets to the end of the statement.

use super::statements::Statements;
use super::token::{Kind, Token};
use super::{Construct, GateKind};
use crate::text::typo_distance;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Slip {
    Misspelled(&'static str),
    KeywordAsName,
    /// This token is missing before the edit's position.
    Missing(&'static str),
    MissingOperator,
    MissingOperand,
    /// The token should have been this.
    InsteadOf(&'static str),
    Extra,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Repair {
    pub slip: Slip,
    pub at: usize,
    /// The rest of the statement parses.
    pub is_clean: bool,
    /// And no edit of another kind would make it.
    pub is_sole: bool,
}

const KEYWORDS: &str = "wire input output assign module endmodule inout reg and or not nand nor xor xnor buf parameter \
    localparam genvar generate endgenerate begin end for if else case endcase default signed always posedge negedge \
    supply0 supply1 integer primitive endprimitive";

/// The keywords that `word` may be a slip for, likeliest first.
pub(super) fn keywords_like(word: &str) -> Vec<&'static str> {
    let mut near: Vec<_> =
        KEYWORDS.split(' ').filter_map(|keyword| Some((typo_distance(word, keyword)?, keyword))).collect();
    near.sort_by_key(|&(distance, _)| distance);
    near.into_iter().map(|(_, keyword)| keyword).collect()
}

impl Statements<'_, '_> {
    /// The first token of the innermost simple statement around `at`.
    pub fn piece_start(&self, at: usize) -> usize {
        let ends_piece = |token: &Token| matches!(token.kind, Kind::Semicolon | Kind::Begin | Kind::End | Kind::Else);
        let start = self.tokens[..at].iter().rposition(ends_piece).map_or(0, |end| end + 1);
        if self.tokens[start].kind == Kind::Colon { (start + 2).min(at) } else { start }
    }

    pub fn is_keyword(&self, at: usize) -> bool {
        let is_word = self.text(at).starts_with(|c: char| c.is_ascii_lowercase());
        is_word && !matches!(self.tokens[at].kind, Kind::Name | Kind::Lost | Kind::Unsupported(Construct::Timing))
    }

    fn candidates(&mut self, error: usize) -> Vec<(Slip, usize)> {
        let (found, next) = (self.token(error).kind, self.token(error + 1).kind);
        let before = error.checked_sub(1).map(|at| self.tokens[at].kind);
        let start = self.piece_start(error);
        let mut slips = Vec::new();
        let mut near: Vec<_> = (error.saturating_sub(2)..=error).chain([start]).collect();
        near.sort_unstable();
        near.dedup();
        for at in near.into_iter().filter(|&at| self.tokens[at].kind == Kind::Name) {
            // `wire a nd;` lacks a comma, and `a` is no slip for `and`.
            let is_plausible = |keyword: &&str| at == start || !matches!(Kind::of(keyword), Some(Kind::Gate(_)));
            slips.extend(
                keywords_like(self.text(at))
                    .into_iter()
                    .filter(is_plausible)
                    .map(|keyword| (Slip::Misspelled(keyword), at)),
            );
        }
        // Taken as the start of a statement, `g2 (y, a, b)` would be an instance without a name.
        if error > 0 && (found, next) != (Kind::Name, Kind::OpenParen) {
            slips.push((Slip::Missing(";"), error));
        }
        if matches!(before, Some(Kind::Comma)) {
            slips.push((Slip::InsteadOf(";"), error - 1));
        }
        if let Kind::Gate(gate) = found {
            let operator = ["&", "", "|", "", "^", "~^", "", "~"][gate as usize];
            slips.extend((!operator.is_empty() && gate != GateKind::Buf).then_some((Slip::InsteadOf(operator), error)));
        }
        let words = (error.saturating_sub(1)..=error).rev().filter(|&at| self.is_keyword(at));
        slips.extend(words.map(|at| (Slip::KeywordAsName, at)));
        slips.extend([",", ")", "]", "}", "end", "endcase"].map(|text| (Slip::Missing(text), error)));
        // `.a(x, .b(y))` goes wrong only after the comma.
        if matches!(before, Some(Kind::Comma | Kind::Equals)) {
            slips.extend([")", "]", "}"].map(|text| (Slip::Missing(text), error - 1)));
        }
        let alternatives: &[&str] = match found {
            Kind::Semicolon | Kind::Dot => &[","],
            Kind::Colon | Kind::Comma => &[";", ":"],
            Kind::CloseParen | Kind::CloseBracket | Kind::CloseBrace => &[")", "]", "}"],
            Kind::LessEquals | Kind::Equality(_) => &["="],
            Kind::Equals => &["=="],
            _ => &[],
        };
        slips.extend(alternatives.iter().map(|text| (Slip::InsteadOf(text), error)));
        if found == Kind::Semicolon && next == Kind::CloseParen || before == Some(Kind::Comma) && found == Kind::Comma {
            slips.push((Slip::Extra, error));
        }
        if before == Some(Kind::Comma) {
            slips.push((Slip::Extra, error - 1));
        }
        slips.push((Slip::Missing("assign"), start));
        slips.extend([(Slip::MissingOperator, error), (Slip::MissingOperand, error)]);
        slips.extend(["=", ":", "(", "."].map(|text| (Slip::Missing(text), error)));
        slips.extend((1..=2).filter_map(|back| Some((Slip::Missing("("), error.checked_sub(back)?))));
        if !found.is_boundary() {
            slips.push((Slip::Extra, error));
        }
        slips
    }

    /// Makes the edit, and returns what undoes it: where, how many tokens to remove, and what to put back.
    pub fn edit(&mut self, slip: Slip, at: usize) -> (usize, usize, Option<Token>) {
        let old = self.token(at);
        let gap = at.checked_sub(1).map_or(old.span.before(), |before| self.tokens[before].span.after());
        let spelled = |text, span| Kind::of(text).map(|kind| Token::new(kind, span));
        let (removed, new) = match slip {
            Slip::Misspelled(text) | Slip::InsteadOf(text) => (1, spelled(text, old.span)),
            Slip::KeywordAsName => {
                let symbol = self.context.tree.names.intern(self.context.sources.text(old.span));
                (1, Some(Token { kind: Kind::Name, symbol, ..old }))
            }
            Slip::Missing(text) => (0, spelled(text, gap)),
            Slip::MissingOperator => (0, spelled("||", gap)),
            Slip::MissingOperand => (0, spelled("a", gap)),
            Slip::Extra => (1, None),
        };
        self.tokens.splice(at..at + removed, new);
        (at, usize::from(new.is_some()), (removed == 1).then_some(old))
    }

    /// How many tokens past `error` the parser gets, or `None` if it finishes a statement there.
    fn progress(&mut self, error: usize, work: &mut usize) -> Option<usize> {
        let mut start = 0;
        loop {
            let first = self.token(start).kind;
            if first.is_boundary() && !matches!(first, Kind::Module | Kind::Primitive) {
                return None;
            }
            let end = self.end_of(start);
            *work += end;
            let checkpoint = self.checkpoint();
            let parsed = self.parse(start, end);
            self.rewind(checkpoint);
            match parsed {
                Ok(_) if end > error => return None,
                Ok(_) => start = end,
                Err(stuck) => {
                    let passed = self.tokens.get(error..stuck).unwrap_or_default();
                    let is_finished = passed.iter().any(|token| token.kind == Kind::Semicolon);
                    return (!is_finished).then_some(passed.len());
                }
            }
        }
    }

    /// `work` counts the tokens parsed in trials.
    pub fn find_repair(&mut self, error: usize, work: &mut usize) -> Option<Repair> {
        let found = self.token(error);
        let starts_line = error > 0 && !self.context.sources.on_one_line(self.tokens[error - 1].span, found.span);
        let (mut clean, mut partial) = (Vec::new(), None);
        for (slip, at) in self.candidates(error) {
            let (place, added, removed) = self.edit(slip, at);
            let moved = error + added - usize::from(removed.is_some() && at < error + added);
            // A new statement on a new line is evidence enough, even if it has a slip of its own.
            let is_evident = slip == Slip::Missing(";") && starts_line && found.kind.starts_statement();
            let progress = self.progress(
                if is_evident {
                    error
                } else {
                    moved + usize::from(at == error && removed.is_some() && added > 0 && found.kind == Kind::Semicolon)
                },
                work,
            );
            self.tokens.splice(place..place + added, removed);
            match progress {
                None => clean.push((slip, at)),
                Some(passed) if passed > partial.map_or(2, |(most, _, _)| most) => partial = Some((passed, slip, at)),
                Some(_) => {}
            }
        }
        match clean[..] {
            [(slip, at), ref others @ ..] => {
                let is_rival = |&(other, _): &(Slip, usize)| other != Slip::Extra && other != slip;
                Some(Repair { slip, at, is_clean: true, is_sole: !others.iter().any(is_rival) })
            }
            [] => partial.map(|(_, slip, at)| Repair { slip, at, is_clean: false, is_sole: false }),
        }
    }
}
