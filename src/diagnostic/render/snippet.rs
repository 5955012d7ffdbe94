//! A diagnostic for miette, which draws it in the program of the library's user.

use std::fmt::{self, Display};
use std::sync::{Arc, OnceLock};

use miette::{LabeledSpan, MietteError, MietteSpanContents, SourceCode, SourceSpan, SpanContents};

use super::located::Located;
use crate::diagnostic::Severity;
use crate::source::SourceFile;
use crate::support::text::{is_unprintable, printable};

/// The file that miette cuts its lines from.
#[derive(Clone)]
pub(super) struct Snippet {
    name: String,
    text: Arc<String>,
    /// A copy without the characters that a terminal would act on, if the text has any. Most
    /// diagnostics are never drawn, so it is made on first use.
    harmless: OnceLock<Option<String>>,
}

impl Snippet {
    pub fn of(file: &SourceFile) -> Self {
        Self {
            name: printable(&file.name).into(),
            text: Arc::clone(&file.text),
            harmless: OnceLock::new(),
        }
    }

    /// Each byte of such a character becomes a `?`, so that the labels stay where they are.
    fn harmless_text(&self) -> &str {
        let is_harmful = |c: char| is_unprintable(c) && !matches!(c, '\n' | '\r' | '\t');
        let copy = self.harmless.get_or_init(|| {
            let masked = |c: char| {
                if is_harmful(c) {
                    "?".repeat(c.len_utf8())
                } else {
                    c.into()
                }
            };
            self.text
                .contains(is_harmful)
                .then(|| self.text.chars().map(masked).collect())
        });
        copy.as_deref().unwrap_or(&self.text)
    }
}

/// A netlist may have gigabytes, so only its name is shown.
impl fmt::Debug for Snippet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}

impl SourceCode for Snippet {
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        lines_before: usize,
        lines_after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let lines = self
            .harmless_text()
            .read_span(span, lines_before, lines_after)?;

        Ok(Box::new(MietteSpanContents::new_named(
            self.name.clone(),
            lines.data(),
            *lines.span(),
            lines.line(),
            lines.column(),
            lines.line_count(),
        )))
    }
}

impl miette::Diagnostic for Located {
    fn code(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(self.code))
    }

    fn severity(&self) -> Option<miette::Severity> {
        Some(match self.severity {
            Severity::Error => miette::Severity::Error,
            Severity::Warning => miette::Severity::Warning,
            Severity::Note => miette::Severity::Advice,
        })
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(self.help.as_ref()?))
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(self.snippet.as_ref()?)
    }

    /// A diagnostic of miette's has one source, so the labels in other files are left out.
    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let file = &self.labels.first()?.range.file;
        let in_file = self
            .labels
            .iter()
            .filter(move |label| label.range.file == *file);

        Some(Box::new(in_file.map(|label| {
            let text = Some(label.message.clone()).filter(|text| !text.is_empty());
            let bytes = label.range.bytes.clone();
            if label.primary {
                LabeledSpan::new_primary_with_span(text, bytes)
            } else {
                LabeledSpan::new_with_span(text, bytes)
            }
        })))
    }
}
