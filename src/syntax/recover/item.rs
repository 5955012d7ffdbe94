//! Reads one header or item that may be malformed. It is mended edit by edit, or else dropped.

use rustc_hash::FxHashSet;

use super::candidates::keywords_like;
use super::edit::{Candidate, Edit, Repair};
use super::errors::ErrorCount;
use super::explain::{explain_repair, misspelled};
use super::repair::{expected_at, find_repair, removes_error};
use super::unmended::{known_mistake, unexplained};
use super::window::Window;
use crate::diagnostic::Diagnostic;
use crate::syntax::build::Parsed;
use crate::syntax::lex::{Token, TokenKind};
use crate::syntax::{Module, Name};

/// How many tokens trial parses may read in one file. Past this, errors get plainer messages.
const MOST_REPAIR_WORK: usize = 30_000_000;
/// About how many edits are tried for one error.
const TRIALS_FOR_AN_ERROR: usize = 30;
/// How far a header that cannot be read is followed past a `;`.
const MOST_HEADER_TOKENS: usize = 2000;

/// What recovery remembers from one module of a file to the next.
#[derive(Default)]
pub(in crate::syntax) struct FileHistory {
    /// The keywords that have been reported as used for names. Each is reported once.
    misused_keywords: FxHashSet<String>,
    /// How many tokens trial parses have read.
    repair_work: usize,
}

/// What became of a syntax error, once it was reported.
#[derive(PartialEq, Eq)]
enum Mending {
    /// An edit has removed it, and the item surely means what the writer meant.
    Faithful,
    /// An edit has removed it. Later errors are worth reporting, but the item is not worth keeping.
    Guessed,
    Failed,
}

pub(super) struct ItemReader<'r, 'w, 'a> {
    pub window: &'r mut Window<'w, 'a>,
    pub errors: &'r mut ErrorCount,
    pub history: &'r mut FileHistory,
}

impl ItemReader<'_, '_, '_> {
    pub fn read(&mut self) {
        let mut is_faithful = true;
        loop {
            let end = self.window.end_of_item(0);
            let error = match self.window.parse(0, end) {
                Ok(parsed) => return self.accept(parsed, is_faithful, end),
                Err(error) => error,
            };

            match self.mend(error) {
                Mending::Faithful => {}
                Mending::Guessed => is_faithful = false,
                Mending::Failed => return self.abandon(error),
            }

            // The edit may have made it `endmodule` or the like, which is the caller's to read.
            let first = self.window.kind(0);
            if first.is_boundary() && !first.opens_module() {
                return;
            }
        }
    }

    fn accept(&mut self, parsed: Parsed, is_faithful: bool, end: usize) {
        if let Parsed::Header(module) = parsed {
            self.window.builder.open_module(Module {
                is_damaged: !is_faithful,
                ..*module
            });
        } else {
            if !is_faithful {
                self.window.builder.discard_new_items();
                self.poison_names(end);
            }
            self.window.builder.commit();
        }
        self.window.consume(end);
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.errors.report(diagnostic, self.window.builder);
    }

    /// Reports the error at this token, and edits it away if some edit serves.
    #[cold]
    fn mend(&mut self, error: usize) -> Mending {
        let found = self.window.kind(error);
        let is_reported = found == TokenKind::Lost
            || found == TokenKind::EndOfInput && self.window.stream.is_cut_short();
        if is_reported {
            return Mending::Failed;
        }

        if self.join_split_keyword(error) {
            return Mending::Faithful;
        }
        if let Some(diagnostic) = known_mistake(self.window.excerpt(), error) {
            self.report(diagnostic);
            return Mending::Failed;
        }

        // Short of a whole cure, a first word that is nearly a keyword is the likeliest cause.
        let repair = self.affordable_repair(error);
        let diagnostic = match (repair, self.misspelled_first_word(error)) {
            (Some(repair), typo) if repair.is_complete || typo.is_none() => {
                return self.make_repair(repair, found);
            }
            (_, Some(typo)) => typo,
            (_, None) => {
                let mut expected = Vec::new();
                if self.can_afford(error) {
                    expected = expected_at(self.window, error, &mut self.history.repair_work);
                }
                unexplained(self.window.excerpt(), error, &expected)
            }
        };
        self.report(diagnostic);
        Mending::Failed
    }

    /// Mends `end module` and its like, which no edit of one token does. Returns whether it did.
    fn join_split_keyword(&mut self, at: usize) -> bool {
        let first = self.window.token(at);
        let second = self.window.token(at + 1);
        let sources = self.window.excerpt().sources;

        let is_split = first.kind == TokenKind::End
            && (second.kind.opens_module() || second.kind == TokenKind::Generate)
            && sources.on_one_line(first.span, second.span);
        if !is_split {
            return false;
        }

        let span = first.span.to(second.span);
        let keyword = format!("end{}", sources.text(second.span));
        let diagnostic = misspelled(sources.text(span), &keyword, span, true);
        self.report(diagnostic);

        let joined = TokenKind::of(&keyword).map(|kind| Token::new(kind, span));
        self.window.tokens.splice(at..at + 2, joined);
        true
    }

    fn can_afford(&self, error: usize) -> bool {
        self.history.repair_work + error * TRIALS_FOR_AN_ERROR < MOST_REPAIR_WORK
            && !self.errors.is_full()
    }

    fn affordable_repair(&mut self, error: usize) -> Option<Repair> {
        if !self.can_afford(error) {
            return None;
        }
        find_repair(self.window, error, &mut self.history.repair_work)
    }

    /// The error for a statement that goes wrong just after a first word that is nearly a keyword.
    fn misspelled_first_word(&mut self, error: usize) -> Option<Diagnostic> {
        let excerpt = self.window.excerpt();
        let first = excerpt.statement_start(error);
        if excerpt.kind(first) != TokenKind::Name || error > first + 2 {
            return None;
        }

        let (word, span) = (excerpt.text(first).to_owned(), excerpt.span(first));
        let keyword = *keywords_like(&word).first()?;

        let candidate = Candidate {
            edit: Edit::Respell(keyword),
            at: first,
        };
        let helps = self.can_afford(error)
            && removes_error(self.window, candidate, error, &mut self.history.repair_work);
        helps.then(|| misspelled(&word, keyword, span, false))
    }

    /// Reports the mistake and makes the edit. `found` is the token that the grammar refused.
    fn make_repair(&mut self, repair: Repair, found: TokenKind) -> Mending {
        let excerpt = self.window.excerpt();
        let explanation = explain_repair(excerpt, repair);
        let takes_keyword_as_name = repair.edit == Edit::TakeAsName;

        let is_repeat = takes_keyword_as_name
            && !self
                .history
                .misused_keywords
                .insert(excerpt.text(repair.at).into());
        if !is_repeat {
            self.report(explanation.diagnostic);
        }
        self.window.apply(repair.edit, repair.at);

        let mut is_faithful = explanation.is_faithful;
        match &mut self.window.builder.module {
            Some(module) if takes_keyword_as_name => {
                module.poisoned.insert(self.window.tokens[repair.at].symbol);
            }
            // The items that were read before an `end` without a `begin` belonged in the block.
            Some(module) if repair.edit == Edit::Delete && found == TokenKind::End => {
                module.is_damaged = true;
            }
            // In a header, there is no module yet in which to poison the name.
            None if takes_keyword_as_name => is_faithful = false,
            _ => {}
        }

        if is_faithful {
            Mending::Faithful
        } else {
            Mending::Guessed
        }
    }

    /// Drops an item that cannot be read.
    fn abandon(&mut self, error: usize) {
        let mut end = self.window.end_of_item(0).max(1);
        if self.window.builder.module.is_none() {
            self.open_damaged_module();
            end = self.end_of_header(end);
        }

        // A macro without a definition may have stood for any item.
        if error == 0
            && let Some(module) = &mut self.window.builder.module
        {
            module.is_damaged = true;
        }

        self.poison_names(end);
        self.window.consume(end);
    }

    /// Opens a module for a header that cannot be read, so that its items have a place.
    fn open_damaged_module(&mut self) {
        let keyword = self.window.token(0);
        let second = self.window.token(1);
        let name = if second.kind == TokenKind::Name {
            second.name()
        } else {
            Name::anonymous(second.span)
        };

        let builder = &mut *self.window.builder;
        builder.open_module(Module {
            span: keyword.span,
            is_damaged: true,
            ..Module::new(name, builder.provenance)
        });
    }

    /// Goes on past each `;` among the ports, after which the rest would be read as items.
    fn end_of_header(&mut self, mut end: usize) -> usize {
        while end < MOST_HEADER_TOKENS
            && has_open_paren(&self.window.tokens[..end])
            && matches!(self.window.kind(end), TokenKind::Direction(_))
        {
            end = self.window.end_of_item(end);
        }
        end
    }

    /// Keeps later checks quiet about the names in a dropped item.
    fn poison_names(&mut self, end: usize) {
        let Some(module) = &mut self.window.builder.module else {
            return;
        };

        for token in &self.window.tokens[..end] {
            match token.kind {
                TokenKind::Name => {
                    module.poisoned.insert(token.symbol);
                }
                // What was lost may have been any name.
                TokenKind::Lost => module.is_damaged = true,
                _ => {}
            }
        }
    }
}

fn has_open_paren(tokens: &[Token]) -> bool {
    let count = |kind| tokens.iter().filter(|token| token.kind == kind).count();
    count(TokenKind::OpenParen) > count(TokenKind::CloseParen)
}
