//! The one JSON document that a run prints: a result's fields, between the schema's version and the
//! diagnostics.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::Serializer;
use serde_json::ser::Formatter;

use crate::diagnostic::Located;
use crate::support::text::is_unprintable;

/// The version of the document's layout. `eval --from` reads documents of this version.
pub(crate) const JSON_SCHEMA: u32 = 1;

#[derive(Serialize)]
struct Document<R> {
    schema: u32,
    #[serde(flatten)]
    result: R,
    diagnostics: Vec<Located>,
}

/// Writes the document as one line.
pub(super) fn write_document(
    result: impl Serialize,
    diagnostics: Vec<Located>,
    out: &mut impl Write,
) -> io::Result<()> {
    let document = Document {
        schema: JSON_SCHEMA,
        result,
        diagnostics,
    };
    document.serialize(&mut Serializer::with_formatter(
        &mut *out,
        EscapeUnprintable,
    ))?;
    writeln!(out)
}

/// Escapes every character that a terminal would act on. JSON itself escapes only the control
/// characters below the space.
struct EscapeUnprintable;

impl Formatter for EscapeUnprintable {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        fragment: &str,
    ) -> io::Result<()> {
        if fragment.bytes().all(|byte| byte <= b'~') {
            return out.write_all(fragment.as_bytes());
        }

        for c in fragment.chars() {
            if is_unprintable(c) {
                write!(out, "\\u{:04x}", c as u32)?;
            } else {
                write!(out, "{c}")?;
            }
        }
        Ok(())
    }
}
