//! The processor cores of `cores.tsv`, which come from their PyPI packages.
//!
//! The benchmarks use this file too, so it depends only on `corpus`.

use std::path::{Path, PathBuf};
use std::process::Command;

use super::corpus::{Row, shared};

/// The paths of a core's source files. Its package is installed below `target` the first time.
pub fn core_files(core: &Row) -> Vec<String> {
    let folder = install(&core["package"]);

    let mut files = Vec::new();
    for pattern in core["files"].split(' ') {
        let Some(subfolder) = pattern.strip_suffix("/*.v") else {
            files.push(folder.join(pattern));
            continue;
        };
        let entries = std::fs::read_dir(folder.join(subfolder)).unwrap();
        let paths = entries.map(|entry| entry.unwrap().path());
        files.extend(paths.filter(|path| path.extension() == Some("v".as_ref())));
    }

    files.sort();
    files
        .iter()
        .map(|path| path.display().to_string())
        .collect()
}

/// Returns the folder in which Yosys has left `NAME.plain.v`, `NAME.default.v` and `sky130.lib`.
pub fn synthesise(cores: &[Row]) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("netlists");
    let status = Command::new("python3")
        .args([shared("tools/synthesise.py"), shared("suites/cores.tsv")])
        .arg(&folder)
        .args(cores.iter().map(|core| &core["name"]))
        .status()
        .expect("Python is needed");

    assert!(status.success(), "the cores could not be synthesised");
    folder
}

/// The arguments with which gatesat compares a core with a netlist in that folder.
pub fn equiv_arguments(core: &Row, netlist: &Path, folder: &Path) -> Vec<String> {
    let mut files = core_files(core).into_iter();
    let mut arguments = vec!["equiv".to_owned()];
    arguments.extend(files.next());
    arguments.push(netlist.display().to_string());

    arguments.extend(files.flat_map(|file| ["--left-file".into(), file]));
    arguments.extend(["--top".into(), core["top"].clone()]);
    arguments.extend([
        "--lib".into(),
        folder.join("sky130.lib").display().to_string(),
    ]);
    arguments
}

/// Returns the package's folder of Verilog.
fn install(package: &str) -> PathBuf {
    let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("cores");
    let name = package.split("==").next().unwrap().replace('-', "_");
    let folder = root.join(name).join("verilog");

    if !folder.exists() {
        let status = Command::new("python3")
            .args(["-m", "pip", "install", "--quiet", "--no-deps", "--target"])
            .arg(&root)
            .arg(package)
            .status()
            .expect("Python is needed");
        assert!(status.success(), "pip could not install {package}");
    }
    folder
}
