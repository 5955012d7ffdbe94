//! The code in a page of the manual.

/// A block between two fences.
#[derive(Clone, Copy)]
pub struct CodeBlock<'a> {
    /// The word after the opening fence, such as `sh`.
    pub language: &'a str,
    pub text: &'a str,
}

pub fn code_blocks(markdown: &str) -> Vec<CodeBlock<'_>> {
    // Prose and code take turns between the fences, and prose comes first.
    let fenced = markdown.split("```").skip(1).step_by(2);
    fenced
        .filter_map(|block| block.split_once('\n'))
        .map(|(language, text)| CodeBlock { language, text })
        .collect()
}
