//! From Verilog text to a syntax tree: lexer, directives, parser and recovery.
//!
//! Tokens flow from `lex` through `preprocess` (directives and macros) and `filter` (constructs
//! that are skipped whole) into `statements`, which hands the grammar one statement at a time.

mod builder;
mod filter;
mod lex;
mod literal;
mod parser;
mod preprocess;
mod repair;
mod resolve;
mod slips;
mod statements;
mod stream;
mod tree;
mod unsupported;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused)]
    grammar,
    "/verilog.rs"
);

pub(crate) use self::tree::{
    BinaryOp, Block, BlockId, CaseArm, Connection, Declaration, Declarator, Direction, Edge, Expr,
    ExprId, ExprKind, Function, Gate, GateKind, Generate, Instance, Item, List, Literal, Logic,
    Loop, Module, Name, NetKind, Parameter, ParameterType, Port, Process, Provenance, Range,
    Selector, SliceKind, Statement, StatementId, Tree, UnaryOp,
};
pub(crate) use lex::{module_names, verilog_identifier};
pub(crate) use parser::{parse_expression, parse_file};
pub(crate) use preprocess::Directives;
pub(crate) use resolve::{Declared, Definition, Meaning, Resolver};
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
