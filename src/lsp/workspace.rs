//! Which file of the workspace defines a module.

use std::cmp::Reverse;
use std::collections::{BTreeMap, VecDeque};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant, SystemTime};

use rustc_hash::FxHashSet;

use crate::formats::Format;
use crate::source::{SourceFile, Unsaved, read_bytes, real_path};
use crate::syntax::module_names;

/// A workspace may be a whole home folder. The entries nearest its root are looked at.
const MOST_ENTRIES: usize = 20_000;
/// A larger file would be read again at each edit, and too slowly.
const LARGEST_FILE: u64 = 16 << 20;

/// What changes when a file's contents do.
#[derive(Clone, PartialEq)]
pub(super) enum Stamp {
    Saved {
        length: u64,
        modified: Option<SystemTime>,
    },
    Open(Arc<String>),
}

impl Stamp {
    pub fn of(path: &Path, unsaved: &Unsaved) -> Option<Self> {
        unsaved
            .get(&real_path(path))
            .cloned()
            .map(Self::Open)
            .or_else(|| Self::of_file(path))
    }

    fn of_file(path: &Path) -> Option<Self> {
        let facts = path.metadata().ok().filter(|facts| facts.is_file())?;
        Some(Self::Saved {
            length: facts.len(),
            modified: facts.modified().ok(),
        })
    }
}

#[derive(Default)]
pub(super) struct Workspace {
    pub roots: Vec<PathBuf>,
    /// The Verilog files below the roots.
    listing: Vec<(PathBuf, Stamp)>,
    /// Until then the listing serves, so that a large workspace takes a tenth of the time at most.
    listing_expires: Option<Instant>,
    modules: BTreeMap<PathBuf, (Stamp, FxHashSet<String>)>,
}

impl Workspace {
    pub fn expire(&mut self) {
        self.listing_expires = None;
    }

    /// Learns the modules of the files below the roots, beside `document`, and open in the editor.
    pub fn refresh(&mut self, document: &Path, unsaved: &Unsaved) {
        if self.listing_expires.is_none_or(|at| Instant::now() >= at) {
            let started = Instant::now();
            self.listing = list(&self.roots, true);
            let took = started.elapsed();
            self.listing_expires =
                Some(started + took * 10).filter(|_| took > Duration::from_millis(5));
        }
        let beside = list(document.parent().map(PathBuf::from).as_slice(), false);
        let open = unsaved
            .iter()
            .filter(|(path, _)| Format::of_path(path).is_none_or(|kind| kind == Format::Verilog));
        let open = open.map(|(path, text)| (path.clone(), Stamp::Open(Arc::clone(text))));
        let files: BTreeMap<_, _> = self
            .listing
            .iter()
            .cloned()
            .chain(beside)
            .chain(open)
            .collect();
        let mut known = std::mem::take(&mut self.modules);
        let own = [document.into(), real_path(document)];
        for (path, stamp) in files.into_iter().filter(|(path, _)| !own.contains(path)) {
            let entry = known.remove(&path).filter(|entry| entry.0 == stamp);
            let entry = entry.unwrap_or_else(|| (stamp.clone(), modules_in(&path, &stamp)));
            self.modules.insert(path, entry);
        }
    }

    /// The files that seem to define the module: the nearest first, and then one named after it.
    pub fn files_with(&self, module: &str, user: &Path) -> Vec<PathBuf> {
        let defining = self
            .modules
            .iter()
            .filter(|(_, (_, modules))| modules.contains(module));
        let mut files: Vec<_> = defining.map(|(path, _)| path.clone()).collect();
        files.sort_by_key(|path| {
            let shared = path
                .components()
                .zip(user.components())
                .take_while(|(a, b)| a == b)
                .count();
            (
                Reverse(shared),
                path.components().count(),
                path.file_stem().is_none_or(|stem| stem != module),
            )
        });
        files
    }
}

fn modules_in(path: &Path, stamp: &Stamp) -> FxHashSet<String> {
    let text = match stamp {
        Stamp::Open(text) => Some(Arc::clone(text)),
        Stamp::Saved {
            length: ..LARGEST_FILE,
            ..
        } => read_bytes(path)
            .and_then(|bytes| SourceFile::from_bytes(path, bytes))
            .ok()
            .map(|file| file.text),
        Stamp::Saved { .. } => None,
    };
    text.iter()
        .flat_map(|text| module_names(text))
        .map(str::to_owned)
        .collect()
}

/// Links to folders are not followed, since they may form a ring.
fn list(folders: &[PathBuf], descends: bool) -> Vec<(PathBuf, Stamp)> {
    let (mut files, mut waiting, mut seen) = (Vec::new(), VecDeque::from(folders.to_vec()), 0);
    while let Some(folder) = waiting.pop_front() {
        for entry in folder
            .read_dir()
            .into_iter()
            .flatten()
            .flatten()
            .take(MOST_ENTRIES - seen)
        {
            seen += 1;
            let (path, name) = (entry.path(), entry.file_name());
            if name.as_encoded_bytes().starts_with(b".") {
                continue;
            }
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                waiting.extend(
                    Some(path).filter(|_| descends && name != "target" && name != "node_modules"),
                );
            } else if Format::of_path(&path) == Some(Format::Verilog) {
                files.extend(Stamp::of_file(&path).map(|stamp| (path, stamp)));
            }
        }
    }
    files
}
