//! Which text `` `ifdef `` and its like leave in.

use super::directives::{Branch, Outcome, bad_directive};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::{Name, Tree};

/// An `` `ifdef `` whose `` `endif `` is still to come.
struct Conditional {
    span: Span,
    /// Whether some branch has been chosen, or none may be.
    is_settled: bool,
    /// Whether the present branch is the chosen one.
    is_active: bool,
    has_else: bool,
}

/// The open conditionals, outermost first.
#[derive(Default)]
pub(super) struct Conditionals(Vec<Conditional>);

impl Conditionals {
    /// Whether the text at this point is left in.
    pub fn is_active(&self) -> bool {
        self.0.last().is_none_or(|innermost| innermost.is_active)
    }

    /// Opens a conditional, which is in no branch until [`enter`](Self::enter) is called.
    pub fn open(&mut self, span: Span) {
        let is_settled = !self.is_active();
        self.0.push(Conditional {
            span,
            is_settled,
            is_active: false,
            has_else: false,
        });
    }

    /// Starts a branch of the innermost conditional, whose condition `holds` or not, or closes it.
    pub fn enter(&mut self, branch: Branch, holds: bool, directive: Name, tree: &Tree) -> Outcome {
        let innermost = match self.0.last_mut() {
            Some(open) if !open.has_else || branch == Branch::Endif => open,
            _ => {
                let name = tree.text(directive);
                let message = format!("this `` `{name} `` belongs to no open `` `ifdef ``");
                return Err(bad_directive(
                    directive.span,
                    message,
                    "remove it, or add the `` `ifdef ``",
                ));
            }
        };

        innermost.is_active = holds && !innermost.is_settled;
        innermost.is_settled |= holds;
        innermost.has_else = branch == Branch::Else;

        if branch == Branch::Endif {
            self.0.pop();
        }
        Ok(())
    }

    /// Closes all at the end of the file. Returns the error for the outermost, if any was open.
    pub fn finish(&mut self) -> Option<Diagnostic> {
        let outermost = self.0.drain(..).next()?;
        let message = "this condition has no `` `endif ``";
        Some(*bad_directive(
            outermost.span,
            message,
            "add `` `endif `` where it ends",
        ))
    }
}
