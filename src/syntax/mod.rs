//! From Verilog text to a syntax tree.
//!
//! `lex` makes tokens, `preprocess` carries out the directives among them, and `parse` gives each
//! module's tokens to the grammar. The grammar, in the project's `grammar/` folder, is the
//! definition of the language, and its actions call `build` to make the `tree`.
//!
//! Where the grammar refuses a token, `recover` takes over for the rest of that module. It passes
//! over what is outside the language, and finds what a mistake was by trying edits. A file with
//! errors then goes to `habits`, which knows the mistakes that people bring from other languages.

mod build;
mod grammar;
mod habits;
mod keywords;
mod lex;
mod parse;
mod preprocess;
mod recover;
mod resolve;
mod shortcut;
mod stream;
mod synthesis;
mod tree;
mod unsupported;

pub(crate) use self::build::{string_value, unknown_system_call};
pub(crate) use self::lex::{is_reserved_elsewhere, module_names, token_ranges, verilog_identifier};
pub(crate) use self::parse::{parse_expression, parse_file};
pub(crate) use self::preprocess::{Directives, MacroChange};
pub(crate) use self::resolve::{Declared, Definition, Meaning, Reference, Resolver};
pub(crate) use self::synthesis::{SynthesisAdvice, YosysReader};
pub(crate) use self::tree::{
    Arm, Assignment, BinaryOp, Block, BlockId, Case, CaseArm, Connection, DataType, Declaration,
    Declarator, DeclaredState, DelayedNet, Direction, Edge, Expr, ExprId, ExprKind, Function, Gate,
    GateKind, Generate, Instance, Item, Jump, List, Literal, Logic, Loop, Module, Name, NetKind,
    NextState, Parameter, ParameterType, Port, Process, Promises, Provenance, Range, Repetition,
    Selector, SliceKind, StateRow, StateTable, Statement, StatementId, Strength, Strengths,
    Subroutine, SubroutineId, Terminal, Transition, Transitions, Tree, Trigger, UnaryOp, Wildcards,
};
pub(crate) use self::unsupported::Construct;
use crate::diagnostic::{Diagnostic, SizeLimits};
use crate::source::Sources;

/// What the reader of any format reads and adds to.
pub(crate) struct ParseContext<'a> {
    pub sources: &'a mut Sources,
    pub tree: &'a mut Tree,
    pub limits: SizeLimits,
    /// The diagnostics that have not been handed to a module.
    pub diagnostics: Vec<Diagnostic>,
}
