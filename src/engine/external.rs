//! Any solver that takes a DIMACS file and answers in the format of the SAT competition.

use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::Duration;

use super::graph::{Graph, Lit, Var, Vertex};
use crate::circuit::{Answer, Assignment};
use crate::diagnostic::{Code, Error};
use crate::support::budget::Stop;
use crate::support::text::shortened;

#[derive(Clone, Debug)]
pub(crate) struct External {
    words: Vec<String>,
}

/// Ends the solver, with all that it started, however the call ends.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        #[cfg(unix)]
        {
            use rustix::process::{Pid, Signal, kill_process_group};
            let group = Pid::from_child(&self.0);
            // A launcher such as `mpirun` needs a moment to end its processes on other machines.
            if kill_process_group(group, Signal::TERM).is_ok() {
                for _ in (0..30).take_while(|_| matches!(self.0.try_wait(), Ok(None))) {
                    std::thread::sleep(Duration::from_millis(10));
                }
                let _ = kill_process_group(group, Signal::KILL);
            }
        }
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

impl External {
    /// Split as a shell would, but never run by one. Without a `{}`, the file goes last.
    pub fn new(command: &str) -> Result<Self, Error> {
        let mut words = shlex::split(command)
            .filter(|words| !words.is_empty())
            .ok_or_else(|| {
                Error::new(
                    Code::BadArgument,
                    "the external solver's command is empty, or has an open quote",
                )
                .with_help("write it as in `--external-solver 'cadical -q {}'`")
            })?;
        words.extend((!words.iter().any(|word| word.contains("{}"))).then(|| "{}".into()));
        Ok(Self { words })
    }

    pub(super) fn failure(&self, problem: &str) -> Error {
        Error::new(Code::SolverFailed, format!("the external solver `{}` {problem}", self.words[0])).with_help(
            "it must print `s UNSATISFIABLE`, or `s SATISFIABLE` and the model on `v` lines; `{}` stands for the file",
        )
    }

    /// Can any of the targets be true? A model is not yet checked.
    pub(super) fn solve(
        &self,
        graph: &Graph,
        targets: &[Lit],
        stop: &Stop,
    ) -> Result<Answer, Error> {
        let folder = tempfile::Builder::new()
            .prefix("gatesat-")
            .tempdir()
            .map_err(|cause| Error::writing(&std::env::temp_dir(), &cause))?;
        let [formula, output, errors] =
            ["query.cnf", "output", "errors"].map(|name| folder.path().join(name));
        write_formula(graph, targets, &formula)
            .map_err(|cause| Error::writing(&formula, &cause))?;
        let mut running = self
            .start(&formula, &output, &errors)
            .map_err(|cause| self.failure(&format!("cannot be started: {cause}")))?;
        let status = loop {
            match (running.0.try_wait(), stop.check()) {
                (_, Err(limit)) => return Ok(Answer::Unknown(limit)),
                (Ok(Some(status)), _) => break status,
                (Ok(None), _) => std::thread::sleep(Duration::from_millis(2)),
                (Err(cause), _) => return Err(self.failure(&format!("was lost: {cause}"))),
            }
        };
        drop(running);
        read_answer(graph, &output, status).map_err(|problem| {
            let last_words = lines(&errors)
                .ok()
                .and_then(|lines| lines.filter(|line| !line.trim().is_empty()).last());
            self.failure(&last_words.map_or(problem.clone(), |line| {
                format!("{problem}; it said: {}", shortened(&line, 200))
            }))
        })
    }

    fn start(&self, formula: &Path, output: &Path, errors: &Path) -> io::Result<Running> {
        let mut command = Command::new(&self.words[0]);
        command.args(
            self.words[1..]
                .iter()
                .map(|word| word.replace("{}", &formula.to_string_lossy())),
        );
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        command
            .stdin(Stdio::null())
            .stdout(File::create(output)?)
            .stderr(File::create(errors)?)
            .spawn()
            .map(Running)
    }
}

/// Vertex `n` is variable `n + 1`.
fn write_formula(graph: &Graph, targets: &[Lit], path: &Path) -> io::Result<()> {
    let literal = |lit: Lit| lit.signed(lit.var().index() as i32 + 1);
    let (mut text, mut count) = (String::new(), 0);
    let mut add = |clause: &[i32]| {
        clause
            .iter()
            .for_each(|&literal| text.extend([itoa::Buffer::new().format(literal), " "]));
        text.push_str("0\n");
        count += 1;
    };
    (0..graph.len()).map(Var::new).for_each(|var| {
        graph
            .vertex(var)
            .define(literal(Lit::of(var)), literal, &mut add)
    });
    add(&targets.iter().copied().map(literal).collect::<Vec<_>>());
    let mut out = BufWriter::new(File::create(path)?);
    write!(out, "p cnf {} {count}\n{text}", graph.len())?;
    out.flush()
}

/// Without the colours that Mallob puts round its lines.
fn lines(path: &Path) -> io::Result<impl Iterator<Item = String>> {
    let plain = |line: Vec<u8>| {
        let line = String::from_utf8_lossy(&line);
        line.split('\x1b')
            .enumerate()
            .map(|(nth, piece)| {
                if nth == 0 {
                    piece
                } else {
                    piece.split_once('m').map_or("", |(_, rest)| rest)
                }
            })
            .collect()
    };
    Ok(BufReader::new(File::open(path)?)
        .split(b'\n')
        .map_while(Result::ok)
        .map(plain))
}

fn read_answer(graph: &Graph, output: &Path, status: ExitStatus) -> Result<Answer, String> {
    let (mut verdicts, mut ones, mut has_model) =
        (std::collections::BTreeSet::new(), Vec::new(), false);
    for line in lines(output).map_err(|cause| format!("left no output: {cause}"))? {
        let mut words = line.split_whitespace();
        match words.next() {
            Some("s") => verdicts.extend([words.collect::<Vec<_>>().join(" ")]),
            Some("v") => {
                has_model = true;
                for word in words {
                    let literal = word
                        .parse::<i64>()
                        .ok()
                        .filter(|literal| literal.unsigned_abs() <= graph.len() as u64);
                    let literal = literal
                        .ok_or_else(|| format!("printed `{}` in its model", shortened(word, 40)))?;
                    if let Some(Vertex::Input(position)) =
                        (literal > 0).then(|| graph.vertex(Var::new(literal as usize - 1)))
                    {
                        ones.push(position as usize);
                    }
                }
            }
            _ => {}
        }
    }
    // The competition's statuses are 10 and 20, and Mallob's is 0.
    match (
        &verdicts.iter().map(String::as_str).collect::<Vec<_>>()[..],
        status.code(),
    ) {
        (["UNSATISFIABLE"], Some(0 | 20)) if !has_model => Ok(Answer::Unsatisfiable),
        (["SATISFIABLE"], Some(0 | 10)) if has_model => Ok(Answer::Satisfiable(
            Assignment::with_ones(graph.input_count(), ones),
        )),
        (["SATISFIABLE"], Some(0 | 10)) => Err("gave no model".into()),
        (["UNKNOWN" | "INDETERMINATE"], Some(_)) => {
            Ok(Answer::Unknown(crate::support::budget::Limit::Budget))
        }
        ([], Some(0 | 10 | 20)) => Err("gave no verdict".into()),
        (_, Some(0 | 10 | 20)) => Err(format!(
            "gave an answer that is garbled or at odds with itself ({status})"
        )),
        _ => Err(format!("failed ({status})")),
    }
}
