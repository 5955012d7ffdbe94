//! From Verilog text to a syntax tree: lexer, directives, parser and recovery.
//!
//! Tokens flow from `lexer` through `preprocess` (directives and macros) and `filter` (constructs
//! that are skipped whole) into `statements`, which hands the grammar one statement at a time.

mod builder;
mod expr;
mod filter;
mod lexer;
mod literal;
mod macros;
mod parser;
mod preprocess;
mod repair;
mod resolve;
mod slips;
mod statements;
mod token;
mod tree;
mod unsupported;
mod walk;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused)]
    grammar,
    "/verilog.rs"
);

pub(crate) use expr::*;
pub(crate) use literal::{Literal, Logic};
pub(crate) use parser::{parse_expression, parse_file};
pub(crate) use preprocess::Directives;
pub(crate) use resolve::{Declared, Definition, Meaning, Resolver};
pub(crate) use token::{module_names, verilog_identifier};
pub(crate) use tree::*;
pub(crate) use unsupported::Construct;

use crate::diagnostic::{Diagnostic, SizeLimits};
use crate::source::Sources;

/// What every stage of parsing reads and adds to.
pub(crate) struct ParseContext<'a> {
    pub sources: &'a mut Sources,
    pub tree: &'a mut Tree,
    pub limits: SizeLimits,
    /// Those not yet handed to a module.
    pub diagnostics: Vec<Diagnostic>,
}
