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

use super::graph::{Graph, Lit};
use crate::circuit::{Arena, Goal, NodeId, Tseitin};
use crate::diagnostic::Error;
use crate::source::{temporary_in, write_atomically};

const FORMULA: &str = "query.cnf";
const PROOF: &str = "proof.drat";

#[derive(Debug)]
struct Log {
    out: BufWriter<File>,
    /// Dropping this removes the file.
    path: Option<TempPath>,
    /// After the first, nothing more is written.
    failure: Option<io::Error>,
    line: Vec<u8>,
}

#[derive(Clone, Debug)]
pub(crate) struct Proof {
    log: Arc<Mutex<Log>>,
    folder: Arc<PathBuf>,
    /// The formula's, by node.
    variables: Arc<[i32]>,
}

fn encode<'a>(arena: &'a Arena, goals: &[Goal]) -> Tseitin<'a> {
    Tseitin::new(arena, goals.iter().map(|goal| goal.node))
}

impl Proof {
    /// Stands for the constant, which has no variable. It is left out of clauses.
    pub(super) const FALSE: i32 = i32::MAX;

    /// Removes an earlier proof from the folder, so that it cannot be taken for this run's.
    pub fn clear(folder: &Path) -> Result<(), Error> {
        let remove = |name| {
            fs::remove_file(folder.join(name)).or_else(|cause| {
                if cause.kind() == io::ErrorKind::NotFound {
                    Ok(())
                } else {
                    Err(cause)
                }
            })
        };
        fs::create_dir_all(folder)
            .and_then(|()| [PROOF, FORMULA].into_iter().try_for_each(remove))
            .map_err(|cause| Error::writing(folder, &cause))
    }

    pub fn is_in(folder: &Path) -> bool {
        folder.join(PROOF).exists()
    }

    pub fn begin(folder: &Path, arena: &Arena, goals: &[Goal]) -> Result<Self, Error> {
        let (file, path) = temporary_in(folder)
            .map_err(|cause| Error::writing(folder, &cause))?
            .into_parts();
        let encoding = encode(arena, goals);
        let log = Log {
            out: BufWriter::with_capacity(1 << 18, file),
            path: Some(path),
            failure: None,
            line: Vec::new(),
        };
        Ok(Self {
            log: Arc::new(Mutex::new(log)),
            folder: Arc::new(folder.into()),
            variables: arena
                .iter()
                .map(|(node, _)| encoding.variable(node))
                .collect(),
        })
    }

    fn log(&self) -> MutexGuard<'_, Log> {
        self.log.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn node(&self, node: NodeId) -> i32 {
        self.variables[node.index()]
    }

    pub(super) fn write(&self, is_deletion: bool, clause: impl IntoIterator<Item = i32>) {
        let Log {
            out,
            failure: failure @ None,
            line,
            ..
        } = &mut *self.log()
        else {
            return;
        };
        line.clear();
        line.extend_from_slice(if is_deletion { b"d " } else { b"" });
        for literal in clause.into_iter().filter(|&literal| literal != Self::FALSE) {
            if literal == -Self::FALSE {
                return;
            }
            line.extend_from_slice(itoa::Buffer::new().format(literal).as_bytes());
            line.push(b' ');
        }
        line.extend_from_slice(b"0\n");
        *failure = out.write_all(line).err();
    }

    pub(super) fn add(&self, graph: &Graph, clause: &[Lit]) {
        self.write(false, clause.iter().map(|&lit| graph.proof_literal(lit)));
    }

    /// A clause of two may also be one that justifies a merge, and stays.
    pub(super) fn delete(&self, graph: &Graph, clause: &[Lit]) {
        if clause.len() > 2 {
            self.write(true, clause.iter().map(|&lit| graph.proof_literal(lit)));
        }
    }

    /// Propagation alone cannot see through an XOR, so there it is helped by cases on an operand.
    pub(super) fn equate(&self, a: i32, b: i32, cases: Option<i32>) {
        for clause in [[-a, b], [a, -b]].into_iter().filter(|_| a != b) {
            cases
                .into_iter()
                .for_each(|case| self.write(false, [clause[0], clause[1], case]));
            self.write(false, clause);
        }
    }

    /// Writes the formula, which is unsatisfiable just when all of `refuted` are impossible, and
    /// only then gives the proof its name. `goals` are those that it began with.
    pub fn finish(&self, arena: &Arena, goals: &[Goal], refuted: &[Goal]) -> Result<(), Error> {
        let encoding = encode(arena, goals);
        let mut question: Vec<_> = refuted.iter().map(|&goal| encoding.literal(goal)).collect();
        question.sort_unstable();
        question.dedup();
        question
            .iter()
            .for_each(|&literal| self.write(false, [-literal]));
        self.write(false, []);
        let (formula, proof, mut log) = (
            self.folder.join(FORMULA),
            self.folder.join(PROOF),
            self.log(),
        );
        log.failure
            .take()
            .map_or_else(|| log.out.flush(), Err)
            .map_err(|cause| Error::writing(&proof, &cause))?;
        write_atomically(&formula, |out| encoding.write(&[question], out))?;
        log.path
            .take()
            .map_or(Ok(()), |path| path.persist(&proof))
            .map_err(|cause| {
                let _ = fs::remove_file(&formula);
                Error::writing(&proof, &cause.error)
            })
    }
}
