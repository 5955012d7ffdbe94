//! Writes a file so that it is either whole or untouched.
//!
//! The contents go to a temporary file in the same folder, which is then renamed onto the target.

use std::fs::{self, File, Permissions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use tempfile::NamedTempFile;

use super::error::FileError;

/// Creates or replaces the file with what `write` writes. A file that exists keeps its permissions.
pub(crate) fn write_atomically(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), FileError> {
    replace(path, write).map_err(|cause| FileError::Unwritable {
        path: path.into(),
        cause,
    })
}

/// Every temporary file that was made. Most have been renamed or deleted since.
static TEMPORARY_FILES: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// A hidden file that is deleted when it is dropped. It has the usual permissions of a new file,
/// not the private ones that temporary files get by default.
pub(crate) fn temporary_in(folder: &Path) -> io::Result<NamedTempFile> {
    let mut listed = TEMPORARY_FILES
        .lock()
        .unwrap_or_else(PoisonError::into_inner);
    let file = tempfile::Builder::new()
        .prefix(".gatesat-")
        .make_in(folder, |name| File::create_new(name))?;

    listed.retain(|path| path.exists());
    listed.push(file.path().into());
    Ok(file)
}

/// Ends the program at once, from any thread, and leaves no temporary file.
pub(crate) fn exit_without_temporary_files(status: i32) -> ! {
    // The lock is held to the end, so that no other thread makes one more.
    let listed = TEMPORARY_FILES
        .lock()
        .unwrap_or_else(PoisonError::into_inner);
    for path in listed.iter() {
        let _ = fs::remove_file(path);
    }
    std::process::exit(status)
}

fn replace(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    // Renaming onto a link would replace the link, not the file that it names.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let permissions = permissions_to_keep(&target)?;

    let temporary = temporary_in(folder_of(&target))?;
    if let Some(permissions) = permissions {
        temporary.as_file().set_permissions(permissions)?;
    }

    let mut writer = BufWriter::new(temporary.as_file());
    write(&mut writer)?;
    writer.into_inner()?.sync_all()?;

    temporary.persist(&target)?;
    Ok(())
}

/// The permissions of the target, if it exists. Fails if it is something that must not be replaced.
fn permissions_to_keep(target: &Path) -> io::Result<Option<Permissions>> {
    let Ok(existing) = fs::metadata(target) else {
        return Ok(None);
    };

    if !existing.is_file() {
        return Err(io::Error::other("it is not an ordinary file"));
    }
    if existing.permissions().readonly() {
        return Err(io::Error::new(
            io::ErrorKind::PermissionDenied,
            "it is read-only",
        ));
    }
    Ok(Some(existing.permissions()))
}

fn folder_of(file: &Path) -> &Path {
    match file.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    }
}
