//! The processor cores of `cores.tsv`, which come from their PyPI packages.
//!
//! The benchmarks use this file too, so it depends only on `corpus`.

use std::path::{Path, PathBuf};
use std::process::Command;

use super::corpus::Row;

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
