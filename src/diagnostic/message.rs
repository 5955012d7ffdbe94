//! One diagnostic, and the methods that build it.
//!
//! ```text
//! Diagnostic::new(Code::MissingSemicolon, "this statement does not end with `;`")
//!     .label(end, "expected `;` here")
//!     .replace(end, ";", true)
//! ```

use super::{Code, Severity};
use crate::source::Span;
use crate::support::text::shortened;

/// One thing to tell the user about a design. It holds spans, so rendering it needs the sources.
#[derive(Clone, Debug)]
pub(crate) struct Diagnostic {
    pub code: Code,
    pub severity: Severity,
    /// The headline, which says what is wrong.
    pub message: String,
    /// The places to show. The first is the primary one.
    pub labels: Vec<Label>,
    /// What to do about it.
    pub help: Option<String>,
    /// Further facts, which have no place of their own.
    pub notes: Vec<String>,
    /// The edits that would mend it.
    pub replacements: Vec<Replacement>,
    /// Whether correct designs often get it, so that it is shown only on request.
    pub is_pedantic: bool,
}

/// A remark on a place in the source.
#[derive(Clone, Debug)]
pub(crate) struct Label {
    pub span: Span,
    pub message: String,
}

/// An edit that puts `text` in place of the source at `span`.
#[derive(Clone, Debug)]
pub(crate) struct Replacement {
    pub span: Span,
    pub text: String,
    /// Whether nothing else can have been meant, so that `--fix` may apply it.
    pub certain: bool,
}

/// Proof that a failure has a diagnostic already, so that callers add none of their own.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reported;

impl Diagnostic {
    /// A diagnostic with no place yet, and with the usual severity of its code.
    pub fn new(code: Code, message: impl Into<String>) -> Self {
        Self {
            code,
            severity: code.entry().severity,
            message: message.into(),
            labels: Vec::new(),
            help: None,
            notes: Vec::new(),
            replacements: Vec::new(),
            is_pedantic: false,
        }
    }

    /// Overrides the usual severity.
    pub fn severity(self, severity: Severity) -> Self {
        Self { severity, ..self }
    }

    /// See [`Diagnostic::is_pedantic`].
    pub fn pedantic_if(self, is_pedantic: bool) -> Self {
        Self {
            is_pedantic,
            ..self
        }
    }

    /// Adds a label. The first to be added says where the fault is.
    pub fn label(mut self, span: Span, message: impl Into<String>) -> Self {
        self.labels.push(Label {
            span,
            message: message.into(),
        });
        self
    }

    /// Sets the help, in place of any that there is.
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    /// Sets the help if one is given, and otherwise keeps the present help.
    pub fn maybe_help(self, help: Option<String>) -> Self {
        match help {
            Some(help) => self.help(help),
            None => self,
        }
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// Offers `text` in place of the source at `span`. See [`Replacement::certain`].
    pub fn replace(mut self, span: Span, text: impl Into<String>, certain: bool) -> Self {
        // An edit to a macro's text would reach its other uses too, so none is offered.
        if span.is_from_macro() {
            return self;
        }

        self.replacements.push(Replacement {
            span,
            text: text.into(),
            certain,
        });
        self
    }

    /// Offers `text` in place of the source at `span`, and shows it in the help.
    pub fn rewrite(self, span: Span, text: &str, certain: bool) -> Self {
        const LONGEST_SHOWN: usize = 100;

        let words: Vec<_> = text.split_whitespace().collect();
        let help = format!("write `{}`", shortened(&words.join(" "), LONGEST_SHOWN));
        self.help(help).replace(span, text, certain)
    }

    /// Asks "did you mean" and offers `name` in place of the source at `span`, if there is a name.
    pub fn suggest(self, span: Span, name: Option<impl AsRef<str>>) -> Self {
        let Some(name) = name else {
            return self;
        };

        let name = name.as_ref();
        let is_certain = false;
        self.help(format!("did you mean `{name}`?"))
            .replace(span, name, is_certain)
    }

    /// The place of the primary label, or [`Span::NONE`] if there is no label.
    pub fn span(&self) -> Span {
        self.labels.first().map_or(Span::NONE, |label| label.span)
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}
