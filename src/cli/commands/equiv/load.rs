//! Reads and elaborates the two designs of `equiv`.

use std::panic::resume_unwind;
use std::path::PathBuf;
use std::thread;

use super::command::Equiv;
use crate::cli::console::Console;
use crate::cli::loading;
use crate::cli::status::Failure;
use crate::diagnostic::{Code, Error};
use crate::load::ParsedDesign;
use crate::query::{Problem, QuestionText, Side, Sides, inputs_to_borrow};

impl Equiv {
    /// The right design is elaborated even if the left one has errors, so that one run shows the
    /// errors of both.
    pub(super) fn load(&self, console: &mut Console) -> Result<Sides<Problem>, Failure> {
        let files = self.files()?;
        let no_text = QuestionText::default();

        // Constraints are written in the left design's names, and in those of ignored inputs.
        // Which of those it lacks is known only after both designs are elaborated.
        let mut text = QuestionText {
            constraints: self.solver.constraints.clone(),
            has_dont_cares: true,
            time: self.solver.time(),
            ..QuestionText::default()
        };
        let may_borrow = !self.ignored_ports.is_empty();

        if !may_borrow && self.may_load_at_once(&files) {
            return self.load_at_once(&files, &text, console);
        }

        let mut parsed = loading::read(&files.left, &self.common, console)?;
        let left = self.elaborate(
            Side::Left,
            &mut parsed,
            if may_borrow { &no_text } else { &text },
            console,
        );
        let left_parsed = may_borrow.then(|| parsed.clone());

        if files.right != files.left {
            parsed = loading::read(&files.right, &self.common, console)?;
        }
        let right = self.elaborate(Side::Right, &mut parsed, &no_text, console);
        let mut problems = Sides {
            left: left?,
            right: right?,
        };

        if let Some(mut parsed) = left_parsed {
            let designs = Sides::from_fn(|side| &problems[side].circuit);
            text.borrowed_inputs = inputs_to_borrow(designs, &self.ignored_ports);
            problems.left = self.elaborate(Side::Left, &mut parsed, &text, console)?;
        }
        Ok(problems)
    }

    /// A pipe can be read only once, and a huge file may need more than half of all offsets.
    fn may_load_at_once(&self, files: &Sides<Vec<PathBuf>>) -> bool {
        const MOST_BYTES: u64 = 1 << 26;

        let suits = |path: &PathBuf| {
            path.metadata()
                .is_ok_and(|it| it.is_file() && it.len() < MOST_BYTES)
        };
        let libraries = self.common.load_options().libraries;
        self.common.thread_count() > 1
            && files.left != files.right
            && [&files.left, &files.right, &libraries]
                .into_iter()
                .flatten()
                .all(suits)
    }

    /// Loads the right design on a second thread, with the same results and messages.
    fn load_at_once(
        &self,
        files: &Sides<Vec<PathBuf>>,
        text: &QuestionText,
        console: &mut Console,
    ) -> Result<Sides<Problem>, Failure> {
        // An error in reading ends the command at once, and one in elaborating only after both.
        let load = |side, text: &QuestionText, console: &mut Console| -> Result<_, Failure> {
            let mut parsed = loading::read(&files[side], &self.common, console)?;
            Ok(self.elaborate(side, &mut parsed, text, console))
        };
        let no_text = QuestionText::default();

        let mut beside = console.beside();
        let (left, mut right) = thread::scope(|scope| {
            let right = scope.spawn(|| load(Side::Right, &no_text, &mut beside));
            (
                load(Side::Left, text, console),
                right.join().unwrap_or_else(|panic| resume_unwind(panic)),
            )
        });

        let left = left?;
        if console.sources.leaves_room_for(&beside.sources) {
            console.absorb(beside);
        } else {
            right = load(Side::Right, &no_text, console);
        }
        let right = right?;
        Ok(Sides {
            left: left?,
            right: right?,
        })
    }

    /// Without a file of its own, the right design is another module of the left one's files.
    fn files(&self) -> Result<Sides<Vec<PathBuf>>, Error> {
        let mut left = vec![self.left.clone()];
        left.extend_from_slice(&self.left_files);

        let mut right = match &self.right {
            Some(file) => vec![file.clone()],
            None if self.left_top.is_some() && self.right_top.is_some() => left.clone(),
            None => {
                let error = Error::new(Code::BadArgument, "there is only one design to compare");
                return Err(error.with_help(
                    "name a second file, or two modules of this one with `--left-top` and \
                     `--right-top`",
                ));
            }
        };
        right.extend_from_slice(&self.right_files);

        Ok(Sides { left, right })
    }

    fn elaborate(
        &self,
        side: Side,
        parsed: &mut ParsedDesign,
        text: &QuestionText,
        console: &mut Console,
    ) -> Result<Problem, Failure> {
        let own_top = match side {
            Side::Left => &self.left_top,
            Side::Right => &self.right_top,
        };
        parsed.options.top = own_top.as_ref().or(self.common.top.as_ref()).cloned();

        loading::elaborate(parsed, text, &self.common, console)
    }
}
