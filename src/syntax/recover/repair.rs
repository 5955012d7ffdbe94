//! Finds what the writer meant by making each candidate edit in turn, and parsing again.
//!
//! This is the single-token repair of Burke and Fisher. The edit after which the parser gets
//! furthest is believed.

use super::candidates::candidates;
use super::edit::{Candidate, Edit, Repair};
use super::window::Window;
use crate::syntax::lex::TokenKind;

/// How many tokens past the end of the statement a trial reads, to tell two good edits apart.
const LOOKAHEAD: usize = 24;
/// An edit that does not mend the whole statement must get more than this many tokens further.
const LEAST_PROGRESS: usize = 2;

/// Where an item, a statement or a value can start, the tokens that start it need no mention.
const KINDS_THAT_COVER_THE_REST: usize = 3;

/// How well an edit served. A greater one is better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Score {
    is_complete: bool,
    /// The position of the next error, among the tokens as they were before the edit.
    reached: usize,
}

struct Trial {
    candidate: Candidate,
    score: Score,
}

/// The best edit for the token at `error`, if any serves. `work` counts the tokens that are parsed.
pub(super) fn find_repair(window: &mut Window, error: usize, work: &mut usize) -> Option<Repair> {
    let ends_statement = |kind: TokenKind| kind == TokenKind::Semicolon || kind.is_boundary();
    let statement_end = (error..).find(|&at| ends_statement(window.kind(at)))?;
    window.token(error + 1);

    let excerpt = window.excerpt();
    let starts_next_item = excerpt.starts_line(error) && excerpt.kind(error).starts_item();

    let mut trials = Vec::new();
    for candidate in candidates(excerpt, error) {
        let reached = try_edit(window, candidate, statement_end + LOOKAHEAD, work);
        // A new item on a new line shows that a `;` is missing, even if it has an error of its own.
        let is_evident = candidate.edit == Edit::Insert(";") && starts_next_item && reached > error;

        let score = Score {
            is_complete: reached > statement_end || is_evident,
            reached,
        };
        trials.push(Trial { candidate, score });
    }

    // Any other edit that mends only part of the statement has most likely misread it.
    trials.retain(|trial| trial.score.is_complete || trial.candidate.edit.is_usual());
    choose(&trials, error)
}

/// Whether the parser gets past the token at `error` after this edit.
pub(super) fn removes_error(
    window: &mut Window,
    candidate: Candidate,
    error: usize,
    work: &mut usize,
) -> bool {
    try_edit(window, candidate, error + LOOKAHEAD, work) > error
}

/// In words, the kinds of token that could stand at `error`.
pub(super) fn expected_at(
    window: &mut Window,
    error: usize,
    work: &mut usize,
) -> Vec<&'static str> {
    /// A token of each kind, and what a message calls the kind.
    const SAMPLES: [(&str, &str); 14] = [
        (
            "assign",
            "a declaration, an `assign`, a gate, an instance or a block",
        ),
        ("while", "a statement"),
        ("~", "a value"),
        ("module_name", "a name"),
        ("||", "an operator"),
        ("=", "`=`"),
        ("(", "`(`"),
        ("@", "`@`"),
        (":", "`:`"),
        (",", "`,`"),
        (")", "`)`"),
        ("]", "`]`"),
        ("}", "`}`"),
        (";", "`;`"),
    ];

    let mut expected = Vec::new();
    for (position, (text, description)) in SAMPLES.into_iter().enumerate() {
        let candidate = Candidate {
            edit: Edit::Insert(text),
            at: error,
        };
        if try_edit(window, candidate, error + 1, work) < error.max(1) {
            continue;
        }

        // After an operand, a bracket could only make a call of it.
        if text != "(" || !expected.contains(&"an operator") {
            expected.push(description);
        }
        if position < KINDS_THAT_COVER_THE_REST {
            break;
        }
    }
    expected
}

/// The first of the trials with the best score, if that is good enough.
fn choose(trials: &[Trial], error: usize) -> Option<Repair> {
    let best = trials.iter().map(|trial| trial.score).max()?;
    if !best.is_complete && best.reached <= error + LEAST_PROGRESS {
        return None;
    }

    let mut tied = trials
        .iter()
        .filter(|trial| trial.score == best)
        .map(|trial| trial.candidate);
    let Candidate { edit, at } = tied.next()?;

    // Deleting a token mends nearly anything, so it is no rival.
    let is_unique =
        best.is_complete && tied.all(|other| other.edit == Edit::Delete || other.edit == edit);
    Some(Repair {
        edit,
        at,
        is_complete: best.is_complete,
        is_unique,
    })
}

/// Where the parser stops after the edit, which is then undone. It is `usize::MAX` if all fits up
/// to `horizon`, and 0 if the edit itself does not.
fn try_edit(window: &mut Window, candidate: Candidate, horizon: usize, work: &mut usize) -> usize {
    let undo = window.apply(candidate.edit, candidate.at);
    let added = undo.added_count();
    let removed = undo.removed_count();

    let misfit = first_misfit(window, horizon + added - removed, work);
    window.undo(&undo);

    match misfit {
        None => usize::MAX,
        Some(at) if at >= candidate.at + added => at + removed - added,
        Some(_) => 0,
    }
}

/// Parses item after item without keeping any. `None` if every token before `horizon` fits.
fn first_misfit(window: &mut Window, horizon: usize, work: &mut usize) -> Option<usize> {
    let mut start = 0;
    while start < horizon {
        match window.kind(start) {
            TokenKind::EndOfInput => return None,
            TokenKind::Generate | TokenKind::EndGenerate => start += 1,
            kind if kind.opens_module() && start > 0 => return None,
            kind if kind.closes_module() => {
                // At the very start it is the edit's own work, and wrong if the module goes on.
                let module_goes_on = !window.kind(start + 1).is_boundary();
                return (start == 0 && module_goes_on).then_some(start);
            }
            _ => {
                let end = window.end_of_item(start);
                *work += end - start;

                let parsed = window.parse(start, end);
                window.builder.roll_back();
                match parsed {
                    Ok(_) => start = end,
                    Err(misfit) => return (misfit < horizon).then_some(misfit),
                }
            }
        }
    }
    None
}
