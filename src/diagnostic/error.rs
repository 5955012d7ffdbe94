//! Failures that have no place in a source file.

use std::fmt::{self, Display};
use std::io;
use std::path::Path;

use crate::diagnostic::{Code, Diagnostic};
use crate::source::FileError;
use crate::support::text::printable;

/// Why a question could not be asked. Its [`miette::Diagnostic`] gives the code and a hint.
#[derive(Clone, Debug)]
pub struct Error {
    code: Code,
    message: String,
    help: Option<String>,
    report: String,
}

impl Error {
    pub(crate) fn new(code: Code, message: impl AsRef<str>) -> Self {
        Self {
            code,
            message: printable(message.as_ref()).into(),
            help: None,
            report: String::new(),
        }
    }

    pub(crate) fn with_help(self, help: impl AsRef<str>) -> Self {
        Self {
            help: Some(printable(help.as_ref()).into()),
            ..self
        }
    }

    pub(crate) fn reading(path: &Path, cause: &io::Error) -> Self {
        let error = Self::new(
            Code::UnreadableFile,
            format!("cannot read `{}`: {}", path.display(), reason(cause)),
        );
        match cause.kind() {
            io::ErrorKind::NotFound => error.with_help(match similar_file(path) {
                Some(name) => format!("did you mean `{}`?", path.with_file_name(name).display()),
                None => "check the spelling; a path is taken from the current folder".into(),
            }),
            io::ErrorKind::PermissionDenied => error.with_help("check the file's permissions"),
            _ => error.with_help("check that the file is a whole netlist"),
        }
    }

    pub(crate) fn writing(path: &Path, cause: &io::Error) -> Self {
        Self::new(
            Code::UnwritableFile,
            format!("cannot write `{}`: {}", path.display(), reason(cause)),
        )
        .with_help(
            "nothing was changed; check that the folder exists, has room, and may be written to",
        )
    }

    /// The failure's code in the catalogue, such as `unreadable-file`.
    pub fn code(&self) -> &'static str {
        self.code.name()
    }

    /// For errors in a design, all of them with their source lines, as `gatesat check` prints
    /// them. Otherwise empty.
    pub fn report(&self) -> &str {
        &self.report
    }

    pub(crate) fn of_diagnostic(diagnostic: &Diagnostic, report: String) -> Self {
        let error = Self {
            report,
            ..Self::new(diagnostic.code, &diagnostic.message)
        };
        diagnostic.help.iter().fold(error, Self::with_help)
    }

    pub(crate) fn to_diagnostic(&self) -> Diagnostic {
        Diagnostic::new(self.code, self.message.clone()).maybe_help(self.help.clone())
    }
}

impl From<FileError> for Error {
    fn from(error: FileError) -> Self {
        let unreadable = |message: String| Self::new(Code::UnreadableFile, message);
        match error {
            FileError::Unreadable { path, cause } => Self::reading(&path, &cause),
            FileError::Unwritable { path, cause } => Self::writing(&path, &cause),
            FileError::Folder { path } => {
                unreadable(format!("`{}` is a folder, not a file", path.display())).with_help(
                    format!(
                        "name the netlists in it, as in `{}`",
                        path.join("*.v").display()
                    ),
                )
            }
            FileError::Binary { name } => {
                unreadable(format!("`{name}` is a binary file, not a netlist"))
                    .with_help("gatesat reads Verilog, BLIF, BENCH and AIGER")
            }
            FileError::SourcesTooLarge { name } => {
                unreadable(format!("with `{name}`, the sources exceed 2 GiB"))
            }
        }
    }
}

fn reason(cause: &io::Error) -> String {
    match cause.kind() {
        io::ErrorKind::NotFound => "no such file or folder".into(),
        _ => cause
            .to_string()
            .split(" (os error")
            .next()
            .unwrap_or_default()
            .into(),
    }
}

fn similar_file(path: &Path) -> Option<String> {
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    let entries = folder.read_dir().ok()?.flatten().take(10_000);
    let mut names: Vec<_> = entries
        .filter_map(|entry| entry.file_name().into_string().ok())
        .collect();
    names.sort();
    crate::support::typo::nearest_name(
        path.file_name()?.to_str()?,
        names.iter().map(String::as_str),
    )
    .map(str::to_owned)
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
        self.help.as_ref().map(|help| Box::new(help) as _)
    }
}
