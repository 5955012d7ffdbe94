//! Finds what the writer meant by trying each usual slip in reverse, and parsing again.
//!
//! This is the single-token repair of Burke and Fisher. An edit is believed when the parser then
//! gets to the end of the statement.

use super::lex::{Token, TokenKind};
use super::statements::Statements;
use super::{Construct, GateKind};
use crate::support::typo::typo_distance;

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
    let mut near: Vec<_> = KEYWORDS
        .split(' ')
        .filter_map(|keyword| Some((typo_distance(word, keyword)?, keyword)))
        .collect();
    near.extend(
        [("in", "input"), ("out", "output")]
            .into_iter()
            .filter(|short| short.0 == word)
            .map(|short| (0, short.1)),
    );
    near.sort_by_key(|&(distance, _)| distance);
    near.into_iter().map(|(_, keyword)| keyword).collect()
}

impl Statements<'_, '_> {
    /// The first token of the innermost simple statement around `at`.
    pub fn piece_start(&self, at: usize) -> usize {
        let ends_piece = |token: &Token| {
            matches!(
                token.kind,
                TokenKind::Semicolon | TokenKind::Begin | TokenKind::End | TokenKind::Else
            )
        };
        let start = self.tokens[..at]
            .iter()
            .rposition(ends_piece)
            .map_or(0, |end| end + 1);
        if self.tokens[start].kind == TokenKind::Colon {
            (start + 2).min(at)
        } else {
            start
        }
    }

    pub fn is_keyword(&self, at: usize) -> bool {
        let is_word = self.text(at).starts_with(|c: char| c.is_ascii_lowercase());
        is_word
            && !matches!(
                self.tokens[at].kind,
                TokenKind::Name | TokenKind::Lost | TokenKind::Skipped(Construct::Timing)
            )
    }

    fn candidates(&mut self, error: usize, starts_line: bool) -> Vec<(Slip, usize)> {
        let (found, next) = (self.token(error).kind, self.token(error + 1).kind);
        let before = error.checked_sub(1).map(|at| self.tokens[at].kind);
        let start = self.piece_start(error);
        let mut slips = Vec::new();
        let follows_comma = |&at: &usize| {
            matches!(
                self.tokens[at - 1].kind,
                TokenKind::Comma | TokenKind::OpenParen
            )
        };
        let member = (start + 1..error).rev().take(30).find(follows_comma);
        let mut near: Vec<_> = (error.saturating_sub(2)..=error)
            .chain([start])
            .chain(member)
            .collect();
        near.sort_unstable();
        near.dedup();
        for at in near
            .into_iter()
            .filter(|&at| self.tokens[at].kind == TokenKind::Name)
        {
            // `wire a nd;` lacks a comma, and `a` is no slip for `and`.
            let is_plausible = |keyword: &&str| {
                at == start || !matches!(TokenKind::of(keyword), Some(TokenKind::Gate(_)))
            };
            slips.extend(
                keywords_like(self.text(at))
                    .into_iter()
                    .filter(is_plausible)
                    .map(|keyword| (Slip::Misspelled(keyword), at)),
            );
        }
        // Taken as the start of a statement, `g2 (y, a, b)` would be an instance without a name.
        if error > 0 && (found, next) != (TokenKind::Name, TokenKind::OpenParen) {
            slips.push((Slip::Missing(";"), error));
        }
        let commas = (error.saturating_sub(2)..error)
            .rev()
            .filter(|&at| self.tokens[at].kind == TokenKind::Comma);
        slips.extend(commas.map(|at| (Slip::InsteadOf(";"), at)));
        if found == TokenKind::OpenParen && member.is_some_and(|member| member + 1 == error) {
            slips.push((Slip::Missing("."), error - 1));
        }
        if let TokenKind::Gate(gate) = found {
            let operator = ["&", "", "|", "", "^", "~^", "", "~"][gate as usize];
            slips.extend(
                (!operator.is_empty() && gate != GateKind::Buf)
                    .then_some((Slip::InsteadOf(operator), error)),
            );
        }
        let words = (error.saturating_sub(1)..=error)
            .rev()
            .filter(|&at| self.is_keyword(at) && (at > 0 || found != TokenKind::OpenParen));
        slips.extend(words.map(|at| (Slip::KeywordAsName, at)));
        // `.a x` lacks its brackets, though `.a, x` would parse.
        if error < 2 || self.tokens[error - 2].kind != TokenKind::Dot || found == TokenKind::Dot {
            slips.push((Slip::Missing(","), error));
        }
        slips.extend((found == TokenKind::Semicolon).then_some((Slip::InsteadOf(","), error)));
        slips.extend([")", "]", "}", "end", "endcase"].map(|text| (Slip::Missing(text), error)));
        // `.a(x, .b(y))` goes wrong only after the comma.
        if matches!(before, Some(TokenKind::Comma | TokenKind::Equals)) {
            slips.extend([")", "]", "}"].map(|text| (Slip::Missing(text), error - 1)));
        }
        let alternatives: &[&str] = match found {
            TokenKind::Semicolon => &[":"],
            TokenKind::Dot => &[","],
            TokenKind::Colon | TokenKind::Comma => &[";", ":"],
            TokenKind::CloseParen | TokenKind::CloseBracket | TokenKind::CloseBrace => {
                &[")", "]", "}"]
            }
            TokenKind::LessEquals | TokenKind::Equality(_) => &["="],
            TokenKind::Equals => &["=="],
            _ => &[],
        };
        slips.extend(
            alternatives
                .iter()
                .map(|text| (Slip::InsteadOf(text), error)),
        );
        if found == TokenKind::Semicolon && next == TokenKind::CloseParen
            || before == Some(TokenKind::Comma) && found == TokenKind::Comma
        {
            slips.push((Slip::Extra, error));
        }
        if before == Some(TokenKind::Comma) {
            slips.push((Slip::Extra, error - 1));
        }
        slips.push((Slip::Missing("assign"), start));
        slips.extend([
            (Slip::MissingOperator, error),
            (Slip::MissingOperand, error),
        ]);
        slips.extend(["=", ":", "(", ".", "@"].map(|text| (Slip::Missing(text), error)));
        slips.extend(
            (before == Some(TokenKind::OpenParen)).then(|| (Slip::Missing("#"), error - 1)),
        );
        slips.extend(
            (1..=2).filter_map(|back| Some((Slip::Missing("("), error.checked_sub(back)?))),
        );
        if !(found.is_boundary() || starts_line && found.starts_item() && found != TokenKind::End) {
            slips.push((Slip::Extra, error));
        }
        slips
    }

    /// Makes the edit, and returns what undoes it: where, how many tokens to remove, and what to put back.
    pub fn edit(&mut self, slip: Slip, at: usize) -> (usize, usize, Option<Token>) {
        let old = self.token(at);
        let gap = at
            .checked_sub(1)
            .map_or(old.span.before(), |before| self.tokens[before].span.after());
        let spelled = |text, span| TokenKind::of(text).map(|kind| Token::new(kind, span));
        let (removed, new) = match slip {
            Slip::Misspelled(text) | Slip::InsteadOf(text) => (1, spelled(text, old.span)),
            Slip::KeywordAsName => {
                let symbol = self
                    .context
                    .tree
                    .names
                    .intern(self.context.sources.text(old.span));
                (
                    1,
                    Some(Token {
                        kind: TokenKind::Name,
                        symbol,
                        ..old
                    }),
                )
            }
            Slip::Missing(text) => (0, spelled(text, gap)),
            Slip::MissingOperator => (0, spelled("||", gap)),
            Slip::MissingOperand => (0, spelled("a", gap)),
            Slip::Extra => (1, None),
        };
        self.tokens.splice(at..at + removed, new);
        (
            at,
            usize::from(new.is_some()),
            (removed == 1).then_some(old),
        )
    }

    /// The first token that does not fit, or `None` if all do up to `far`.
    fn first_misfit(&mut self, far: usize, work: &mut usize) -> Option<usize> {
        let mut start = 0;
        while start < far {
            match self.token(start).kind {
                TokenKind::Generate | TokenKind::EndGenerate => start += 1,
                TokenKind::EndModule | TokenKind::EndPrimitive => {
                    let is_last = self.token(start + 1).kind.is_boundary() || start > 0;
                    return (!is_last).then_some(start);
                }
                TokenKind::EndOfInput => return None,
                TokenKind::Module | TokenKind::Primitive if start > 0 => return None,
                _ => {
                    let end = self.end_of(start);
                    *work += end - start;
                    let checkpoint = self.checkpoint();
                    let parsed = self.parse(start, end);
                    self.rewind(checkpoint);
                    match parsed {
                        Ok(_) => start = end,
                        Err(stuck) => return (stuck < far).then_some(stuck),
                    }
                }
            }
        }
        None
    }

    /// The edit after which the parser gets furthest. `work` counts the tokens parsed in trials.
    pub fn find_repair(&mut self, error: usize, work: &mut usize) -> Option<Repair> {
        /// Tokens past the end of the statement that a trial reads, to tell two good edits apart.
        const LOOKAHEAD: usize = 24;
        let found = self.token(error);
        let ends = |kind: TokenKind| kind == TokenKind::Semicolon || kind.is_boundary();
        let end = (error..).find(|&at| ends(self.token(at).kind))?;
        let starts_line = error > 0
            && !self
                .context
                .sources
                .on_one_line(self.tokens[error - 1].span, found.span);
        let mut trials = Vec::new();
        for (slip, at) in self.candidates(error, starts_line) {
            let (place, added, removed) = self.edit(slip, at);
            let (gained, lost) = (added, usize::from(removed.is_some()));
            let stuck = self.first_misfit(end + LOOKAHEAD + gained - lost, work);
            self.tokens.splice(place..place + added, removed);
            let reached = stuck.map_or(usize::MAX, |stuck| {
                if stuck >= at + gained {
                    stuck + lost - gained
                } else {
                    0
                }
            });
            // A new statement on a new line is evidence enough, even if it has a slip of its own.
            let is_evident = slip == Slip::Missing(";")
                && starts_line
                && found.kind.starts_item()
                && reached > error;
            trials.push((
                reached,
                Repair {
                    slip,
                    at,
                    is_clean: reached > end || is_evident,
                    is_sole: false,
                },
            ));
        }
        let best = trials
            .iter()
            .map(|(reached, repair)| (repair.is_clean, *reached))
            .max()?;
        let mut tied = trials
            .into_iter()
            .filter(|(reached, repair)| (repair.is_clean, *reached) == best)
            .map(|trial| trial.1);
        let first = tied
            .next()
            .filter(|first| first.is_clean || best.1 > error + 2)?;
        let is_sole = first.is_clean
            && tied.all(|other| other.slip == Slip::Extra || other.slip == first.slip);
        Some(Repair { is_sole, ..first })
    }
}
