//! Reads a file module by module with the grammar, and calls on recovery where that fails.

mod feed;
#[cfg(test)]
mod tests;

use std::cell::RefCell;

use self::feed::Feed;
use super::build::{Builder, Parsed};
use super::grammar::parse_stream;
use super::habits::read_with_habits;
use super::lex::{Token, TokenKind};
use super::preprocess::Preprocessor;
use super::recover::{self, FileHistory};
use super::stream::TokenStream;
use super::{Directives, ExprId, ParseContext, Provenance};
use crate::source::{FileId, Span};

/// Adds the file's modules to the tree. Returns whether it was read to its end.
pub(crate) fn parse_file(
    file: FileId,
    provenance: Provenance,
    directives: &mut Directives,
    context: &mut ParseContext,
) -> bool {
    context.tree.names.reserve_for(&context.sources[file].text);

    read_with_habits(
        file,
        provenance,
        directives,
        context,
        |mended, directives, context| {
            let preprocessor = Preprocessor::new(file, mended, directives, context);
            with_tokens(preprocessor, provenance, context, |stream, builder| {
                read_modules(stream, builder);
                !stream.is_cut_short()
            })
        },
    )
}

/// Reads the whole file as one expression.
pub(crate) fn parse_expression(
    file: FileId,
    directives: &mut Directives,
    context: &mut ParseContext,
) -> Option<ExprId> {
    let provenance = Provenance::Design;
    read_with_habits(
        file,
        provenance,
        directives,
        context,
        |mended, directives, context| {
            let preprocessor = Preprocessor::new(file, mended, directives, context);
            with_tokens(preprocessor, provenance, context, recover::read_expression)
        },
    )
}

/// Runs `read` on the file's tokens, and adds the diagnostics that no module takes to the context.
fn with_tokens<T>(
    preprocessor: Preprocessor,
    provenance: Provenance,
    context: &mut ParseContext,
    read: impl for<'a> FnOnce(&mut TokenStream<'a>, &mut Builder<'a>) -> T,
) -> T {
    let mut stream = TokenStream::new(preprocessor);
    let own_context = ParseContext {
        sources: context.sources,
        tree: context.tree,
        limits: context.limits,
        diagnostics: Vec::new(),
    };
    let mut builder = Builder::new(own_context, provenance);

    let result = read(&mut stream, &mut builder);

    context.diagnostics.extend(builder.finish());
    result
}

fn read_modules<'a>(stream: &mut TokenStream<'a>, builder: &mut Builder<'a>) {
    // What comes between modules reads as if it followed an item.
    let between_modules = Token::new(TokenKind::Semicolon, Span::NONE);
    let mut history = FileHistory::default();

    loop {
        builder.give_diagnostics_to_file();

        match stream.peek(0, &mut builder.context) {
            TokenKind::EndOfInput => return,
            TokenKind::Semicolon => {
                let semicolon = stream.next(&mut builder.context);
                builder.report_semicolon_between_modules(semicolon.span);
            }
            kind if kind.opens_module() => {
                builder.give_diagnostics_to_file();
                if let Err(last_read) = read_module(stream, builder, between_modules) {
                    recover::read_to_next_module(stream, builder, last_read, &mut history);
                }
            }
            _ => recover::read_to_next_module(stream, builder, between_modules, &mut history),
        }
    }
}

/// Gives the module ahead to the grammar. If that refuses a token, the items before it are kept,
/// the stream is put back to the start of the faulty one, and the error is the token before that.
fn read_module<'a>(
    stream: &mut TokenStream<'a>,
    builder: &mut Builder<'a>,
    previous: Token,
) -> Result<(), Token> {
    let shared = RefCell::new(builder);
    let mut feed = Feed::new(stream, &shared, previous);

    match parse_stream(&shared, &mut feed) {
        Ok(Parsed::Module { end }) => {
            feed.close_module(end);
            Ok(())
        }
        _ => Err(feed.put_back()),
    }
}
