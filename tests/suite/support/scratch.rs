//! A folder of one test's own, in which gatesat and its peers run.

use std::path::Path;

use super::{GATESAT, Run, run_in, words};

/// A temporary folder, which is removed when this is dropped.
pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A folder that holds this text as `design.v`.
    pub fn of(design: impl AsRef<[u8]>) -> Self {
        Self::new().with("design.v", design)
    }

    /// Adds another file.
    pub fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        self.write(name, contents);
        self
    }

    /// Writes a file, and makes the folders on the way to it.
    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path().join(name)).unwrap()
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn run(&self, program: &str, arguments: &[&str]) -> Run {
        run_in(self.path(), program, arguments)
    }

    pub fn gatesat(&self, line: &str) -> Run {
        self.run(GATESAT, &words(line))
    }

    /// Compiles with Icarus Verilog, and returns what the simulation prints.
    #[track_caller]
    pub fn icarus(&self, arguments: &[&str]) -> String {
        let options = ["-g2012", "-gstrict-expr-width", "-o", "simulation"];
        self.run("iverilog", &[&options, arguments].concat())
            .expect(0);
        self.run("vvp", &["-n", "simulation"]).expect(0).stdout
    }

    /// Returns what ABC prints.
    #[track_caller]
    pub fn abc(&self, script: &str) -> String {
        self.run("berkeley-abc", &["-c", script]).expect(0).stdout
    }

    #[track_caller]
    pub fn yosys(&self, script: &str) {
        self.run("yosys", &["-q", "-p", script]).expect(0);
    }
}
