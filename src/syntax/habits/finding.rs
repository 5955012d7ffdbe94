//! A mistake that has been recognised, and its cure. Its places are bytes of the text.

use std::ops::Range;

use crate::syntax::lex::{MendedText, TextEdit};

/// How far the edits of a finding can be trusted.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Confidence {
    /// The edits only take the mistake out of the way. The writer has to decide on the cure.
    None,
    Likely,
    /// Nothing else can have been meant.
    Certain,
}

#[derive(Clone)]
pub(super) struct Remark {
    pub range: Range<usize>,
    pub text: String,
}

#[derive(Clone)]
pub(super) struct Finding {
    /// It names the cause.
    pub message: String,
    /// The first is on the mistake.
    pub remarks: Vec<Remark>,
    /// Without one, the help shows the mended line.
    pub help: Option<String>,
    pub edits: Vec<TextEdit>,
    pub confidence: Confidence,
}

impl Finding {
    pub fn new(confidence: Confidence, message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            remarks: Vec::new(),
            help: None,
            edits: Vec::new(),
            confidence,
        }
    }

    pub fn remark(mut self, range: Range<usize>, text: impl Into<String>) -> Self {
        let text = text.into();
        self.remarks.push(Remark { range, text });
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    pub fn replace(mut self, range: Range<usize>, text: impl Into<String>) -> Self {
        let text = text.into();
        self.edits.push(TextEdit { range, text });
        self
    }

    pub fn insert(self, offset: usize, text: impl Into<String>) -> Self {
        self.replace(offset..offset, text)
    }

    /// Replaces some text, and says so there.
    pub fn correct(self, range: Range<usize>, text: &str) -> Self {
        self.remark(range.clone(), should_be(text))
            .replace(range, text)
    }

    /// The finding in a mended text, as one in the file. `None` if it would change an earlier cure.
    pub fn in_original(mut self, mended: &MendedText) -> Option<Self> {
        for edit in &mut self.edits {
            if mended.is_changed(&edit.range) {
                return None;
            }
            edit.range = mended.to_original(edit.range.clone());
        }
        for remark in &mut self.remarks {
            remark.range = mended.to_original(remark.range.clone());
        }
        Some(self)
    }
}

/// The remark on text that the cure replaces.
pub(super) fn should_be(cure: &str) -> String {
    match cure.trim() {
        "" => "remove this".into(),
        cure if cure.contains('`') => format!("this should be `` {cure} ``"),
        cure => format!("this should be `{cure}`"),
    }
}
