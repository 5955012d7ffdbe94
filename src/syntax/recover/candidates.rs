//! The edits that are worth trying at a syntax error: each usual mistake, in reverse.
//!
//! Of edits that serve equally well the first wins, so they are listed likeliest first. The parser
//! often notices a mistake a token or two late, so some edits are made before the error.

use super::edit::{Candidate, Edit};
use super::excerpt::Excerpt;
use crate::support::typo::typo_distance;
use crate::syntax::GateKind;
use crate::syntax::lex::TokenKind;

/// The keywords that a name may be a typo for, commonest first.
const KEYWORDS: &str = "wire input output assign module endmodule inout reg and or not nand nor \
    xor xnor buf parameter localparam genvar generate endgenerate begin end for if else case \
    endcase default signed always posedge negedge supply0 supply1 integer primitive endprimitive \
    defparam casez casex function endfunction task endtask initial while";

/// How far before an error to look for the start of the list member that it is in.
const TOKENS_IN_A_MEMBER: usize = 30;

const CLOSING_BRACKETS: [&str; 3] = [")", "]", "}"];

/// The keywords that `word` may be a typo for, likeliest first.
pub(super) fn keywords_like(word: &str) -> Vec<&'static str> {
    let distance = |keyword: &str| match (word, keyword) {
        ("in", "input") | ("out", "output") => Some(0),
        _ => typo_distance(word, keyword),
    };

    let mut near: Vec<_> = KEYWORDS
        .split(' ')
        .filter(|keyword| distance(keyword).is_some())
        .collect();
    near.sort_by_key(|keyword| distance(keyword));
    near
}

/// The edits to try for the token at `error`. The excerpt must hold the token after it too.
pub(super) fn candidates(excerpt: Excerpt, error: usize) -> Vec<Candidate> {
    let statement = excerpt.statement_start(error);
    let starts_member = |&at: &usize| {
        matches!(
            excerpt.kind(at - 1),
            TokenKind::Comma | TokenKind::OpenParen
        )
    };
    let member = (statement + 1..error)
        .rev()
        .take(TOKENS_IN_A_MEMBER)
        .find(starts_member);

    let mut list = CandidateList {
        excerpt,
        error,
        found: excerpt.kind(error),
        next: excerpt.kind(error + 1),
        before: excerpt.kind_before(error),
        statement,
        member,
        candidates: Vec::new(),
    };

    list.misspelled_keywords();
    list.missing_semicolon();
    list.missing_dot();
    list.gate_for_operator();
    list.keywords_as_names();
    list.missing_comma();
    list.missing_closer();
    list.wrong_punctuation();
    list.extra_separator();
    list.other_missing_tokens();
    list.extra_token();
    list.candidates
}

/// The surroundings of an error, and the edits found for it so far.
struct CandidateList<'e> {
    excerpt: Excerpt<'e>,
    error: usize,
    /// The kinds of the token that does not fit, and of its neighbours.
    found: TokenKind,
    next: TokenKind,
    before: Option<TokenKind>,
    /// Where the statement with the error starts.
    statement: usize,
    /// Where the list member with the error starts, if it is in a list.
    member: Option<usize>,
    candidates: Vec<Candidate>,
}

impl CandidateList<'_> {
    fn add(&mut self, edit: Edit, at: usize) {
        self.candidates.push(Candidate { edit, at });
    }

    fn misspelled_keywords(&mut self) {
        let recent = self.error.saturating_sub(2)..=self.error;
        let mut places: Vec<_> = recent.chain([self.statement]).chain(self.member).collect();
        places.sort_unstable();
        places.dedup();
        places.retain(|&at| self.excerpt.kind(at) == TokenKind::Name);

        for at in places {
            for keyword in keywords_like(self.excerpt.text(at)) {
                // A gate can only start a statement: `wire a nd;` lacks a comma.
                let is_gate = matches!(TokenKind::of(keyword), Some(TokenKind::Gate(_)));
                if at == self.statement || !is_gate {
                    self.add(Edit::Respell(keyword), at);
                }
            }
        }
    }

    fn missing_semicolon(&mut self) {
        // Taken as the start of an item, `g2 (y, a, b)` would be an instance without a name.
        let is_named_gate = self.found == TokenKind::Name && self.next == TokenKind::OpenParen;
        if self.error > 0 && !is_named_gate {
            self.add(Edit::Insert(";"), self.error);
        }

        for at in (self.error.saturating_sub(2)..self.error).rev() {
            if self.excerpt.kind(at) == TokenKind::Comma {
                self.add(Edit::Replace(";"), at);
            }
        }
    }

    /// `a(x)` for `.a(x)`.
    fn missing_dot(&mut self) {
        if let Some(member) = self.member
            && self.found == TokenKind::OpenParen
            && member + 1 == self.error
        {
            self.add(Edit::Insert("."), member);
        }
    }

    /// `a and b` for `a & b`.
    fn gate_for_operator(&mut self) {
        let operator = match self.found {
            TokenKind::Gate(GateKind::And) => "&",
            TokenKind::Gate(GateKind::Or) => "|",
            TokenKind::Gate(GateKind::Xor) => "^",
            TokenKind::Gate(GateKind::Xnor) => "~^",
            TokenKind::Gate(GateKind::Not) => "~",
            _ => return,
        };
        self.add(Edit::Replace(operator), self.error);
    }

    fn keywords_as_names(&mut self) {
        for at in (self.error.saturating_sub(1)..=self.error).rev() {
            // `module (a, b);` lacks its name, though it would parse as an instance.
            let would_be_instance = at == 0 && self.found == TokenKind::OpenParen;
            if self.excerpt.is_keyword(at) && !would_be_instance {
                self.add(Edit::TakeAsName, at);
            }
        }
    }

    fn missing_comma(&mut self) {
        // `.a x` lacks its brackets, though `.a, x` would parse.
        let follows_pin = self.error >= 2 && self.excerpt.kind(self.error - 2) == TokenKind::Dot;
        if !follows_pin || self.found == TokenKind::Dot {
            self.add(Edit::Insert(","), self.error);
        }

        if self.found == TokenKind::Semicolon {
            self.add(Edit::Replace(","), self.error);
        }
    }

    fn missing_closer(&mut self) {
        for closer in CLOSING_BRACKETS.into_iter().chain(["end", "endcase"]) {
            self.add(Edit::Insert(closer), self.error);
        }

        // `.a(x, .b(y))` goes wrong only after the comma.
        if matches!(self.before, Some(TokenKind::Comma | TokenKind::Equals)) {
            for closer in CLOSING_BRACKETS {
                self.add(Edit::Insert(closer), self.error - 1);
            }
        }
    }

    fn wrong_punctuation(&mut self) {
        let alternatives: &[&str] = match self.found {
            TokenKind::Semicolon => &[":"],
            TokenKind::Dot => &[","],
            TokenKind::Colon | TokenKind::Comma => &[";", ":"],
            TokenKind::CloseParen | TokenKind::CloseBracket | TokenKind::CloseBrace => {
                &CLOSING_BRACKETS
            }
            TokenKind::LessEquals | TokenKind::Equality(_) => &["="],
            TokenKind::Equals => &["=="],
            _ => &[],
        };
        for text in alternatives {
            self.add(Edit::Replace(text), self.error);
        }
    }

    fn extra_separator(&mut self) {
        let follows_comma = self.before == Some(TokenKind::Comma);
        let ends_header = self.found == TokenKind::Semicolon && self.next == TokenKind::CloseParen;

        if ends_header || follows_comma && self.found == TokenKind::Comma {
            self.add(Edit::Delete, self.error);
        }
        if follows_comma {
            self.add(Edit::Delete, self.error - 1);
        }
    }

    fn other_missing_tokens(&mut self) {
        self.add(Edit::Insert("assign"), self.statement);
        self.add(Edit::InsertOperator, self.error);
        self.add(Edit::InsertOperand, self.error);
        for text in ["=", ":", "(", ".", "@"] {
            self.add(Edit::Insert(text), self.error);
        }

        if self.before == Some(TokenKind::OpenParen) {
            self.add(Edit::Insert("#"), self.error - 1);
        }
        for at in (self.error.saturating_sub(2)..self.error).rev() {
            self.add(Edit::Insert("("), at);
        }
    }

    fn extra_token(&mut self) {
        // What starts an item on a new line was meant, and the mistake is in the line before.
        let starts_next_item = self.excerpt.starts_line(self.error)
            && self.found.starts_item()
            && self.found != TokenKind::End;

        if !self.found.is_boundary() && !starts_next_item {
            self.add(Edit::Delete, self.error);
        }
    }
}
