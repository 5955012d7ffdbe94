//! Writing a command's files: the guard against losing a source, and pictures.

use std::fs;
use std::path::Path;

use crate::diagnostic::{Code, Error};
use crate::picture::{Medium, Scene, draw};
use crate::source::{Sources, write_atomically};

/// Fails if `destination` is a file that was read, whose text would be lost by writing to it.
pub(crate) fn protect_sources(destination: &Path, sources: &Sources) -> Result<(), Error> {
    // A file that does not exist yet was not read.
    let Ok(real_destination) = destination.canonicalize() else {
        return Ok(());
    };

    let is_source = sources
        .names()
        .any(|name| fs::canonicalize(name).is_ok_and(|source| source == real_destination));
    if is_source {
        let name = destination.display();
        let message = format!("`{name}` is one of the design's own files");
        return Err(Error::new(Code::UnwritableFile, message)
            .with_help("write to another name, so that it is not lost"));
    }
    Ok(())
}

/// Draws the scene, back to `depth` gates if that is given. Returns a sentence for each thing that
/// the picture leaves out.
pub(crate) fn save_picture(
    scene: &Scene,
    path: &Path,
    depth: Option<u32>,
) -> Result<Vec<String>, Error> {
    let medium = Medium::of_path(path).unwrap_or(Medium::Svg);
    let depth = depth.map(|depth| depth as usize);

    let mut omissions = Vec::new();
    write_atomically(path, |out| {
        omissions = draw(scene, medium, depth, out)?;
        Ok(())
    })?;
    Ok(omissions)
}
