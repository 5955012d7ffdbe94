//! A DRAT proof, streamed to disk, that the goals reported impossible are so.
//!
//! The formula is the plain encoding of the arena. Each vertex of a graph borrows the variable of
//! the gate that it was made for, and its definition is then a lemma. So there are no new
//! variables, and checkers, which are slow at those, need only unit propagation.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tempfile::TempPath;

use crate::circuit::{Arena, Goal, NodeId, Tseitin};
use crate::diagnostic::Error;
use crate::source::{temporary_in, write_atomically};

const FORMULA_FILE: &str = "query.cnf";
const PROOF_FILE: &str = "proof.drat";

const BUFFER_BYTES: usize = 1 << 18;

/// A proof that is being written. Its literals are those of DIMACS, and clones add to one file.
#[derive(Clone, Debug)]
pub(crate) struct Proof {
    log: Arc<Mutex<Log>>,
    folder: Arc<PathBuf>,
    /// The formula's variable for each node of the arena.
    variables: Arc<[i32]>,
}

impl Proof {
    /// Stands for the constant, which has no variable. It is left out of a clause, and a clause
    /// that holds its negation is left out of the proof.
    pub(super) const FALSE: i32 = i32::MAX;

    /// Removes an earlier proof from the folder, so that it cannot be taken for this run's.
    pub fn clear(folder: &Path) -> Result<(), Error> {
        let failure = |cause| Error::writing(folder, &cause);
        fs::create_dir_all(folder).map_err(failure)?;

        for name in [PROOF_FILE, FORMULA_FILE] {
            if let Err(cause) = fs::remove_file(folder.join(name))
                && cause.kind() != io::ErrorKind::NotFound
            {
                return Err(failure(cause));
            }
        }
        Ok(())
    }

    /// Whether the folder holds a finished proof.
    pub fn is_in(folder: &Path) -> bool {
        folder.join(PROOF_FILE).exists()
    }

    /// Starts a proof about these goals, in a temporary file in the folder.
    pub fn begin(folder: &Path, arena: &Arena, goals: &[Goal]) -> Result<Self, Error> {
        let log = Log::create(folder).map_err(|cause| Error::writing(folder, &cause))?;

        let encoding = encode(arena, goals);
        let variables = arena.iter().map(|(node, _)| encoding.variable(node));

        Ok(Self {
            log: Arc::new(Mutex::new(log)),
            folder: Arc::new(folder.into()),
            variables: variables.collect(),
        })
    }

    pub(super) fn variable(&self, node: NodeId) -> i32 {
        self.variables[node.index()]
    }

    /// Adds a lemma, which must follow from the clauses before it by unit propagation.
    pub(super) fn add(&self, clause: impl IntoIterator<Item = i32>) {
        self.log().write_line(b"", clause);
    }

    /// Tells the checker that a lemma is not needed again.
    pub(super) fn delete(&self, clause: impl IntoIterator<Item = i32>) {
        self.log().write_line(b"d ", clause);
    }

    /// Adds the lemmas that make two literals equal. Propagation alone cannot see through an XOR,
    /// so there it is helped by a `case_split` on one of the operands.
    pub(super) fn equate(&self, a: i32, b: i32, case_split: Option<i32>) {
        if a == b {
            return;
        }
        for clause in [[-a, b], [a, -b]] {
            if let Some(case) = case_split {
                self.add(clause.into_iter().chain([case]));
            }
            self.add(clause);
        }
    }

    /// Writes the formula, which is unsatisfiable just when all of `refuted` are impossible, and
    /// only then gives the proof its name. `goals` are those that the proof began with.
    pub fn finish(&self, arena: &Arena, goals: &[Goal], refuted: &[Goal]) -> Result<(), Error> {
        let encoding = encode(arena, goals);
        let mut question: Vec<_> = refuted.iter().map(|&goal| encoding.literal(goal)).collect();
        question.sort_unstable();
        question.dedup();

        for &literal in &question {
            self.add([-literal]);
        }
        self.add([]);

        let formula_path = self.folder.join(FORMULA_FILE);
        let proof_path = self.folder.join(PROOF_FILE);
        let failure = |cause| Error::writing(&proof_path, &cause);
        let mut log = self.log();
        log.flush().map_err(failure)?;
        write_atomically(&formula_path, |out| encoding.write(&[question], out))?;

        if let Err(cause) = log.persist(&proof_path) {
            let _ = fs::remove_file(&formula_path);
            return Err(failure(cause));
        }
        Ok(())
    }

    fn log(&self) -> MutexGuard<'_, Log> {
        self.log.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn encode<'a>(arena: &'a Arena, goals: &[Goal]) -> Tseitin<'a> {
    Tseitin::new(arena, goals.iter().map(|goal| goal.node))
}

/// The temporary file that the lines of a proof go to.
#[derive(Debug)]
struct Log {
    out: BufWriter<File>,
    /// Dropping this removes the file. It is `None` once the file has its final name.
    path: Option<TempPath>,
    /// The first error in writing, after which nothing more is written.
    failure: Option<io::Error>,
    /// The line that is being put together.
    line: Vec<u8>,
}

impl Log {
    fn create(folder: &Path) -> io::Result<Self> {
        let (file, path) = temporary_in(folder)?.into_parts();
        Ok(Self {
            out: BufWriter::with_capacity(BUFFER_BYTES, file),
            path: Some(path),
            failure: None,
            line: Vec::new(),
        })
    }

    fn write_line(&mut self, prefix: &[u8], clause: impl IntoIterator<Item = i32>) {
        if self.failure.is_some() {
            return;
        }

        self.line.clear();
        self.line.extend_from_slice(prefix);
        for literal in clause {
            if literal == -Proof::FALSE {
                return;
            }
            if literal != Proof::FALSE {
                let mut digits = itoa::Buffer::new();
                self.line
                    .extend_from_slice(digits.format(literal).as_bytes());
                self.line.push(b' ');
            }
        }
        self.line.extend_from_slice(b"0\n");

        self.failure = self.out.write_all(&self.line).err();
    }

    /// Fails if this or any earlier write has failed.
    fn flush(&mut self) -> io::Result<()> {
        match self.failure.take() {
            Some(failure) => Err(failure),
            None => self.out.flush(),
        }
    }

    /// Gives the file its final name.
    fn persist(&mut self, name: &Path) -> io::Result<()> {
        match self.path.take() {
            Some(path) => path.persist(name).map_err(|failure| failure.error),
            None => Ok(()),
        }
    }
}
