//! One diagnostic, and the methods that build it.

use super::{Code, Severity};
use crate::source::Span;

#[derive(Clone, Debug)]
pub(crate) struct Label {
    pub span: Span,
    pub message: String,
}

#[derive(Clone, Debug)]
pub(crate) struct Replacement {
    pub span: Span,
    pub text: String,
    /// Whether nothing else can have been meant, so that `--fix` may apply it.
    pub certain: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Diagnostic {
    pub code: Code,
    pub severity: Severity,
    pub message: String,
    /// The first is the primary one.
    pub labels: Vec<Label>,
    pub help: Option<String>,
    pub notes: Vec<String>,
    pub replacements: Vec<Replacement>,
}

/// Proof that a failure has a diagnostic already, so that callers add none of their own.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reported;

impl Diagnostic {
    pub fn new(code: Code, message: impl Into<String>) -> Self {
        Self {
            code,
            severity: code.entry().severity,
            message: message.into(),
            labels: Vec::new(),
            help: None,
            notes: Vec::new(),
            replacements: Vec::new(),
        }
    }

    pub fn label(mut self, span: Span, message: impl Into<String>) -> Self {
        self.labels.push(Label {
            span,
            message: message.into(),
        });
        self
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        self.maybe_help(Some(help.into()))
    }

    /// Keeps the present help if there is no new one.
    pub fn maybe_help(self, help: Option<String>) -> Self {
        Self {
            help: help.or(self.help),
            ..self
        }
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub fn severity(self, severity: Severity) -> Self {
        Self { severity, ..self }
    }

    /// An edit to a macro's text would reach its other uses too, so none is offered.
    pub fn replace(mut self, span: Span, text: impl Into<String>, certain: bool) -> Self {
        if !span.is_from_macro() {
            self.replacements.push(Replacement {
                span,
                text: text.into(),
                certain,
            });
        }
        self
    }

    /// Offers `name` in place of the text at `span`, if there is such a name.
    pub fn suggest(self, span: Span, name: Option<impl AsRef<str>>) -> Self {
        match name {
            Some(name) => self
                .help(format!("did you mean `{}`?", name.as_ref()))
                .replace(span, name.as_ref(), false),
            None => self,
        }
    }

    pub fn span(&self) -> Span {
        self.labels.first().map_or(Span::NONE, |label| label.span)
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}
