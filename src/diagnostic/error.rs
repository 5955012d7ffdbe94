//! The library's error: a failure that ends the work. One in a design carries its diagnostics.

use std::fmt::{self, Display};
use std::io;
use std::path::Path;

use super::{Code, Diagnostic, Located};
use crate::source::FileError;
use crate::support::text::printable;
use crate::support::typo::nearest_name;

/// Why a question could not be asked. Its [`miette::Diagnostic`] gives the code and a hint, and
/// for a mistake in a design, the lines of the source and the other diagnostics.
#[derive(Clone, Debug)]
pub struct Error {
    code: Code,
    /// What went wrong. Like the help, it may quote the user's text, and so is made printable.
    message: String,
    help: Option<String>,
    /// The rendered diagnostics, if the failure is in a design.
    report: String,
    diagnostics: Vec<Located>,
}

impl Error {
    /// The failure's code in the catalogue, such as `unreadable-file`.
    pub fn code(&self) -> &'static str {
        self.code.name()
    }

    /// For errors in a design, all of them with their source lines, as `gatesat check` prints
    /// them. Otherwise empty.
    pub fn report(&self) -> &str {
        &self.report
    }

    /// The diagnostics of [`report`](Self::report), of which the first is this error itself.
    pub fn diagnostics(&self) -> &[Located] {
        &self.diagnostics
    }

    pub(crate) fn new(code: Code, message: impl AsRef<str>) -> Self {
        Self {
            code,
            message: printable(message.as_ref()).into(),
            help: None,
            report: String::new(),
            diagnostics: Vec::new(),
        }
    }

    pub(crate) fn with_help(mut self, help: impl AsRef<str>) -> Self {
        self.help = Some(printable(help.as_ref()).into());
        self
    }

    /// An error with the code, message and help of a diagnostic. Its places are left to `report`
    /// and `diagnostics`, which have it first.
    pub(crate) fn of_diagnostic(
        diagnostic: &Diagnostic,
        report: String,
        diagnostics: Vec<Located>,
    ) -> Self {
        let error = Self {
            report,
            diagnostics,
            ..Self::new(diagnostic.code, &diagnostic.message)
        };

        match &diagnostic.help {
            Some(help) => error.with_help(help),
            None => error,
        }
    }

    /// The error as a diagnostic without labels.
    pub(crate) fn to_diagnostic(&self) -> Diagnostic {
        Diagnostic::new(self.code, self.message.clone()).maybe_help(self.help.clone())
    }

    /// The error for a file that could not be read.
    pub(crate) fn reading(path: &Path, cause: &io::Error) -> Self {
        let message = format!("cannot read `{}`: {}", path.display(), reason(cause));
        let help = match cause.kind() {
            io::ErrorKind::NotFound => help_for_missing_file(path),
            io::ErrorKind::PermissionDenied => "check the file's permissions".into(),
            _ => "check that the file is a whole netlist".into(),
        };
        Self::new(Code::UnreadableFile, message).with_help(help)
    }

    /// The error for a file that could not be written.
    pub(crate) fn writing(path: &Path, cause: &io::Error) -> Self {
        let message = format!("cannot write `{}`: {}", path.display(), reason(cause));
        let help =
            "nothing was changed; check that the folder exists, has room, and may be written to";
        Self::new(Code::UnwritableFile, message).with_help(help)
    }
}

impl From<FileError> for Error {
    fn from(error: FileError) -> Self {
        match error {
            FileError::Unreadable { path, cause } => Self::reading(&path, &cause),
            FileError::Unwritable { path, cause } => Self::writing(&path, &cause),
            FileError::Folder { path } => {
                let message = format!("`{}` is a folder, not a file", path.display());
                let pattern = path.join("*.v");
                let help = format!("name the netlists in it, as in `{}`", pattern.display());
                Self::new(Code::UnreadableFile, message).with_help(help)
            }
            FileError::Binary { name } => {
                let message = format!("`{name}` is a binary file, not a netlist");
                Self::new(Code::UnreadableFile, message)
                    .with_help("gatesat reads Verilog, BLIF, BENCH and AIGER")
            }
            FileError::SourcesTooLarge { name } => {
                let message = format!("with `{name}`, the sources exceed 2 GiB");
                Self::new(Code::UnreadableFile, message)
            }
        }
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

impl miette::Diagnostic for Error {
    fn code(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(self.code.name()))
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        let help = self.help.as_ref()?;
        Some(Box::new(help))
    }

    fn source_code(&self) -> Option<&dyn miette::SourceCode> {
        self.diagnostics.first()?.source_code()
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = miette::LabeledSpan> + '_>> {
        self.diagnostics.first()?.labels()
    }

    fn related(&self) -> Option<Box<dyn Iterator<Item = &dyn miette::Diagnostic> + '_>> {
        let others = self
            .diagnostics
            .get(1..)
            .filter(|others| !others.is_empty())?;
        Some(Box::new(
            others.iter().map(|other| other as &dyn miette::Diagnostic),
        ))
    }
}

/// The system's words for a failure, without its error number.
fn reason(cause: &io::Error) -> String {
    if cause.kind() == io::ErrorKind::NotFound {
        return "no such file or folder".into();
    }

    let text = cause.to_string();
    match text.split_once(" (os error") {
        Some((words, _)) => words.into(),
        None => text,
    }
}

fn help_for_missing_file(path: &Path) -> String {
    match similar_file_name(path) {
        Some(name) => format!("did you mean `{}`?", path.with_file_name(name).display()),
        None => "check the spelling; a path is taken from the current folder".into(),
    }
}

/// A name in the path's folder of which the path's own name may be a typo.
fn similar_file_name(path: &Path) -> Option<String> {
    const MOST_ENTRIES_READ: usize = 10_000;

    let folder = match path.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    };

    let entries = folder.read_dir().ok()?.flatten().take(MOST_ENTRIES_READ);
    let mut names: Vec<_> = entries
        .filter_map(|entry| entry.file_name().into_string().ok())
        .collect();
    // The first of several equally near names wins, and a folder's own order is arbitrary.
    names.sort();

    let typed = path.file_name()?.to_str()?;
    nearest_name(typed, names.iter().map(String::as_str)).map(str::to_owned)
}
