//! Finds which files of the workspace define a module.
//!
//! The workspace keeps the names of the modules in each Verilog file. A file is scanned, without
//! being parsed, when it is first seen and whenever its stamp has changed.

use std::cmp::Reverse;
use std::collections::{BTreeMap, VecDeque};
use std::mem;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use rustc_hash::FxHashSet;

use super::stamp::Stamp;
use crate::formats::Format;
use crate::source::{SourceFile, Unsaved, read_bytes, real_path};
use crate::syntax::module_names;

/// A workspace may be a whole home folder, so only this many entries, those nearest to its roots,
/// are looked at.
const MOST_ENTRIES: usize = 20_000;
/// A file of this many bytes is passed over. It would be read again at each edit, and too slowly.
const TOO_LARGE: u64 = 16 << 20;

/// A listing of the roots that takes no longer than this is made afresh whenever it is needed.
const QUICK_LISTING: Duration = Duration::from_millis(5);
/// A slower listing serves for this many times as long as it took, so that listing a large
/// workspace takes a tenth of the time at most.
const LISTING_LIFETIMES: u32 = 10;

/// Verilog files, each with its stamp.
type Files = BTreeMap<PathBuf, Stamp>;

/// The folders that are open in the editor, and what is known of the files in them.
#[derive(Default)]
pub(super) struct Workspace {
    roots: Vec<PathBuf>,
    /// The files below the roots.
    listing: Files,
    /// The listing serves until then. Without a time, it is out of date already.
    listing_expires: Option<Instant>,
    scanned: BTreeMap<PathBuf, ScannedFile>,
}

/// The names of the modules that a file seemed to define when it had this stamp.
struct ScannedFile {
    stamp: Stamp,
    modules: FxHashSet<String>,
}

impl Workspace {
    pub fn roots(&self) -> &[PathBuf] {
        &self.roots
    }

    /// A folder that is a root already becomes the last one.
    pub fn add_root(&mut self, folder: PathBuf) {
        self.remove_root(&folder);
        self.roots.push(folder);
    }

    pub fn remove_root(&mut self, folder: &Path) {
        self.roots.retain(|root| root != folder);
    }

    /// Has the roots listed again at the next refresh.
    pub fn expire_listing(&mut self) {
        self.listing_expires = None;
    }

    /// Learns the modules of the files that are below the roots, beside `document`, or open in the
    /// editor. The document itself is left out.
    pub fn refresh(&mut self, document: &Path, unsaved: &Unsaved) {
        self.list_roots_if_expired();

        // If a file is found twice, the later stamp counts, so the editor's text hides the disk's.
        let below_roots = self.listing.clone().into_iter();
        let mut files: Files = below_roots
            .chain(files_beside(document))
            .chain(open_files(unsaved))
            .collect();
        files.remove(document);
        files.remove(&real_path(document));

        let mut scanned_before = mem::take(&mut self.scanned);
        for (path, stamp) in files {
            let file = match scanned_before.remove(&path) {
                Some(file) if file.stamp == stamp => file,
                _ => ScannedFile::new(&path, stamp),
            };
            self.scanned.insert(path, file);
        }
    }

    fn list_roots_if_expired(&mut self) {
        if self.listing_expires.is_some_and(|at| Instant::now() < at) {
            return;
        }

        let started = Instant::now();
        self.listing = list(&self.roots, Subfolders::Enter);
        let took = started.elapsed();

        self.listing_expires = (took > QUICK_LISTING).then(|| started + took * LISTING_LIFETIMES);
    }

    /// The files that seem to define the module, with the nearest to the file `user` first. Among
    /// those that are equally near, one that is named after the module comes first.
    pub fn files_defining(&self, module: &str, user: &Path) -> Vec<PathBuf> {
        let mut files: Vec<PathBuf> = self
            .scanned
            .iter()
            .filter(|(_, file)| file.modules.contains(module))
            .map(|(path, _)| path.clone())
            .collect();

        files.sort_by_key(|path| {
            let depth = path.components().count();
            let has_other_name = path.file_stem().is_none_or(|stem| stem != module);
            (Reverse(shared_depth(path, user)), depth, has_other_name)
        });
        files
    }
}

/// How many leading components two paths have in common.
fn shared_depth(one: &Path, other: &Path) -> usize {
    let pairs = one.components().zip(other.components());
    pairs.take_while(|(a, b)| a == b).count()
}

impl ScannedFile {
    fn new(path: &Path, stamp: Stamp) -> Self {
        let modules = match text_of(path, &stamp) {
            Some(text) => module_names(&text).map(str::to_owned).collect(),
            None => FxHashSet::default(),
        };
        Self { stamp, modules }
    }
}

/// The text of a file, unless it is too large or cannot be read.
fn text_of(path: &Path, stamp: &Stamp) -> Option<Arc<String>> {
    match stamp {
        Stamp::Open(text) => Some(Arc::clone(text)),
        Stamp::Saved { length, .. } if *length >= TOO_LARGE => None,
        Stamp::Saved { .. } => {
            let bytes = read_bytes(path).ok()?;
            Some(SourceFile::from_bytes(path, bytes).ok()?.text)
        }
    }
}

/// The open texts that may be Verilog: all but those whose names say that they are something else.
fn open_files(unsaved: &Unsaved) -> Files {
    unsaved
        .iter()
        .filter(|(path, _)| Format::of_path(path).is_none_or(|format| format == Format::Verilog))
        .map(|(path, text)| (path.clone(), Stamp::Open(Arc::clone(text))))
        .collect()
}

fn files_beside(document: &Path) -> Files {
    match document.parent() {
        Some(folder) => list(&[folder.into()], Subfolders::Skip),
        None => Files::new(),
    }
}

/// What a listing does with the folders that it finds.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Subfolders {
    Enter,
    Skip,
}

/// Lists folders breadth first, without their hidden entries and the output of build tools. Links
/// to folders are not followed, since they may form a ring.
fn list(folders: &[PathBuf], subfolders: Subfolders) -> Files {
    let mut files = Files::new();
    let mut waiting = VecDeque::from(folders.to_vec());
    let mut entries_seen = 0;

    while let Some(folder) = waiting.pop_front() {
        let Ok(entries) = folder.read_dir() else {
            continue;
        };

        for entry in entries.flatten().take(MOST_ENTRIES - entries_seen) {
            entries_seen += 1;
            let name = entry.file_name();
            if name.as_encoded_bytes().starts_with(b".") {
                continue;
            }

            let path = entry.path();
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                if subfolders == Subfolders::Enter && name != "target" && name != "node_modules" {
                    waiting.push_back(path);
                }
            } else if Format::of_path(&path) == Some(Format::Verilog)
                && let Some(stamp) = Stamp::on_disk(&path)
            {
                files.insert(path, stamp);
            }
        }
    }

    files
}
