//! `` `include "file" ``

use std::path::{Path, PathBuf};

use super::directives::{Outcome, bad_directive};
use super::input::{Frame, Input};
use super::macros::Directives;
use crate::diagnostic::{Code, Diagnostic, Error};
use crate::source::{FileError, FileId, SourceFile, Sources, Span, read_bytes};
use crate::syntax::ParseContext;
use crate::syntax::lex::{Lexer, Token, TokenKind};

/// Towards the expansion limit, opening a file counts as this many tokens.
const TOKENS_TO_OPEN_A_FILE: usize = 500;
/// The file is not lexed yet, so its tokens are estimated.
const BYTES_IN_A_TOKEN: usize = 8;

/// Goes on with the file that the directive names. Without that file, its macros and modules
/// would each be another error, so a failure ends the reading.
pub(super) fn include(
    directive: Token,
    directives: &mut Directives,
    input: &mut Input,
    context: &mut ParseContext,
) -> Outcome {
    let name = file_name(directive, directives, input, context)?;
    let wanted = context.tree.text(name.name()).trim_matches('"');

    let file = match load(
        wanted,
        name.span,
        &directives.include_folders,
        context.sources,
    ) {
        Ok(Some(file)) => &context.sources[file],
        Ok(None) => {
            input.stop();
            return Err(missing(format!("cannot find `{wanted}`"), name.span));
        }
        Err(cause) => {
            input.stop();
            return Err(missing(Error::from(cause).to_string(), name.span));
        }
    };

    directives.expanded += TOKENS_TO_OPEN_A_FILE + file.text.len() / BYTES_IN_A_TOKEN;
    input.push(
        Frame::File(Lexer::new(file)),
        directives.expanded,
        name.span,
        context,
    )
}

/// The string after the directive, which may come from a macro.
fn file_name(
    directive: Token,
    directives: &mut Directives,
    input: &mut Input,
    context: &mut ParseContext,
) -> Outcome<Token> {
    let mut name = input.next_on_line(directive, context);
    if let Some(call) = name
        && call.kind == TokenKind::Directive
    {
        directives.expand(call, input, context)?;
        name = input.next(context);
    }

    match name {
        Some(name) if name.kind == TokenKind::String => Ok(name),
        _ => {
            input.stop();
            let help = "write `` `include \"file.vh\" ``";
            Err(bad_directive(
                directive.span,
                "a file's name in quotes must follow",
                help,
            ))
        }
    }
}

/// Adds to the sources the first file of that name: beside the including one, in an include
/// folder, or in the current folder.
fn load(
    wanted: &str,
    included_from: Span,
    include_folders: &[PathBuf],
    sources: &mut Sources,
) -> Result<Option<FileId>, FileError> {
    let including = sources
        .place(included_from)
        .and_then(|place| sources[place.file].path.clone());
    let beside = including.as_deref().and_then(Path::parent);
    let folders = beside
        .into_iter()
        .chain(include_folders.iter().map(PathBuf::as_path))
        .chain([Path::new("")]);

    for folder in folders {
        let path = folder.join(wanted);
        let mut file = match sources.unsaved_file(&path) {
            Some(unsaved) => unsaved,
            None if path.is_file() => SourceFile::from_bytes(&path, read_bytes(&path)?)?,
            None => continue,
        };

        file.included_from = Some(included_from);
        return sources.add(file).map(Some);
    }
    Ok(None)
}

fn missing(message: String, name: Span) -> Box<Diagnostic> {
    let diagnostic = Diagnostic::new(Code::MissingInclude, message)
        .label(name, "included here")
        .help("it is looked for beside this file, in each `-I` folder, and in the current folder");
    Box::new(diagnostic)
}
