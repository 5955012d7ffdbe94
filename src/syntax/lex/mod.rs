//! From the text of one file to its tokens.

mod callbacks;
mod faults;
mod lexer;
mod mended;
mod pragma;
mod token;
mod words;

pub(super) use self::callbacks::Fault;
pub(super) use self::faults::report_fault;
pub(super) use self::lexer::Lexer;
pub(super) use self::mended::{MendedText, TextEdit};
pub(super) use self::token::{Token, TokenKind};
pub(crate) use self::words::{
    is_reserved_elsewhere, module_names, token_ranges, verilog_identifier,
};
