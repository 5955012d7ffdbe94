//! Finds where the name at a position is defined.

use serde_json::{Value, json};

use super::directives::{included_file_at, macro_at};
use crate::lsp::analysis::Analysis;
use crate::lsp::documents::Documents;
use crate::lsp::position::{Location, Position, Range};
use crate::source::Span;
use crate::syntax::{Definition, Item, Meaning, Reference, Resolver};

/// The locations of the name's definitions, or that of an included file.
pub(super) fn definition(
    analysis: &Analysis,
    position: Position,
    documents: &Documents,
) -> Option<Value> {
    if let Some(used) = macro_at(analysis, position) {
        let location = analysis.location(used.defined_name, documents)?;
        return Some(json!([location]));
    }
    if let Some(file) = included_file_at(analysis, position) {
        let location = Location {
            uri: documents.uri_of(file.path.as_ref()?),
            range: Range::default(),
        };
        return Some(json!([location]));
    }

    let locations: Vec<_> = reference_at(analysis, position)?
        .definitions
        .iter()
        .filter_map(|definition| analysis.location(definition.name.span, documents))
        .collect();
    Some(json!(locations))
}

/// The name that touches this position. If only some of its definitions were elaborated, the others
/// stand in branches that are not taken, and are left out.
pub(super) fn reference_at(analysis: &Analysis, position: Position) -> Option<Reference<'_>> {
    let file = &analysis.sources[analysis.file];
    let offset = position.offset(file);
    let resolver = Resolver::new(analysis.parsed.tree(), &analysis.sources);
    let gap = file.span(offset..offset);
    let Reference {
        span,
        mut definitions,
    } = resolver
        .reference_at(gap)
        .or_else(|| outer_parameter_at(analysis, gap))?;

    let is_elaborated = |definition: &Definition| !analysis.copies(definition).is_empty();
    if definitions.len() > 1 && definitions.iter().any(is_elaborated) {
        definitions.retain(is_elaborated);
    }

    Some(Reference { span, definitions })
}

/// The parameter that is declared at the gap, outside any module. The resolver looks only inside
/// modules, but each module after such a declaration has a copy of it.
fn outer_parameter_at(analysis: &Analysis, gap: Span) -> Option<Reference<'_>> {
    let module = analysis.own_modules().last()?;
    let name = module.items.iter().find_map(|item| match item {
        Item::Parameter(parameter) if analysis.sources.contains(parameter.name.span, gap) => {
            Some(parameter.name)
        }
        _ => None,
    })?;

    let definition = Definition {
        name,
        meaning: Meaning::Parameter,
        module,
        block: None,
    };
    Some(Reference {
        span: name.span,
        definitions: vec![definition],
    })
}
