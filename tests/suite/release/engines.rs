//! The names by which results call the engines.
//!
//! The names are promised, but not which engine settles which design. If a better schedule settles
//! a module of `engines.v` sooner, give that engine a harder one.

use super::designs;

#[test]
fn the_paper_s_stages() {
    let run = designs().gatesat("solve verdicts.v --engine paper --format json");
    let outputs = &run.expect(1).json()["outputs"];
    assert_eq!(outputs[0]["engine"], "heuristic");
    assert_eq!(outputs[1]["engine"], "pre-processor");
}

#[test]
fn the_complete_engines() {
    let scratch = designs();
    for engine in [
        "hashing",
        "simulation",
        "search",
        "sweeping",
        "algebra",
        "bdd",
    ] {
        let run = scratch.gatesat(&format!(
            "prove engines.v --top by_{engine} --that same --threads 1 --format json"
        ));
        assert_eq!(run.expect(0).json()["engine"], engine);
    }
}

/// CaDiCaL is the first to settle only what takes long, but it always lists the solutions.
#[test]
fn cadical() {
    let times = designs()
        .gatesat("count gate.v --list 1 --stats")
        .expect(0)
        .stderr;
    assert!(
        times.lines().any(|line| line.starts_with("cadical ")),
        "{times}"
    );
}

#[test]
#[cfg(unix)]
fn an_external_solver() {
    let run = designs().gatesat(
        "prove engines.v --top by_simulation --that same --format json \
         --engine external --external-solver 'sh unsatisfiable.sh'",
    );
    assert_eq!(run.expect(0).json()["engine"], "external");
}
