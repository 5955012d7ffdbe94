//! Tells a fragment, which makes sense only where it is included, from a file that stands alone.

use std::path::Path;

use super::analysis::Analysis;
use crate::syntax::{Module, token_ranges};

const HEADER_EXTENSIONS: [&str; 2] = ["vh", "svh"];

/// Whether the document is a header without a module.
pub(super) fn is_fragment(analysis: &Analysis) -> bool {
    let name = Path::new(&analysis.sources[analysis.file].name);
    let is_header = name.extension().is_some_and(|extension| {
        let mut known = HEADER_EXTENSIONS.iter();
        known.any(|known| extension.eq_ignore_ascii_case(known))
    });

    is_header
        && !analysis
            .own_modules()
            .any(|module| is_written_as_module(analysis, module))
}

/// Outside a module, recovery takes an instance such as `model u(a);` for a misspelled header. That
/// guess counts only if an `endmodule` bears it out.
fn is_written_as_module(analysis: &Analysis, module: &Module) -> bool {
    let text = analysis.sources.text(module.span);
    let first_word = token_ranges(text).next().map(|range| &text[range]);

    matches!(first_word, Some("module" | "macromodule" | "primitive"))
        || text.ends_with("endmodule")
}
