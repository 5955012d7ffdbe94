//! The limit on a module's syntax errors.

use crate::diagnostic::Diagnostic;
use crate::syntax::build::Builder;

/// Past this many errors a module is hardly Verilog, and the rest would be noise.
const MOST_ERRORS: usize = 200;

/// How many syntax errors the module being read has had.
#[derive(Default)]
pub(super) struct ErrorCount(usize);

impl ErrorCount {
    pub fn report(&mut self, diagnostic: Diagnostic, builder: &mut Builder) {
        if !self.is_full() {
            builder.context.diagnostics.push(diagnostic);
        }
        self.0 += 1;
    }

    pub fn is_zero(&self) -> bool {
        self.0 == 0
    }

    pub fn is_full(&self) -> bool {
        self.0 >= MOST_ERRORS
    }
}
