//! Reads the inputs of a result that an earlier run saved as JSON, for `eval --from`.

use std::path::Path;

use rustc_hash::FxHashSet;
use serde_json::{Map, Value};

use crate::circuit::Circuit;
use crate::cli::console::JSON_SCHEMA;
use crate::diagnostic::{Code, Error};
use crate::query::{NamedRun, Side, Values};
use crate::source::{SourceFile, read_bytes};

/// The name of an input and the text of its value, as `--set` takes them.
pub(super) struct InputSetting {
    pub name: String,
    pub value: String,
}

/// What a result holds to evaluate.
pub(super) struct Saved {
    pub inputs: Vec<InputSetting>,
    /// The run that ends in those inputs, if it is a result over time.
    pub run: Option<NamedRun>,
}

/// Reads the pattern that the file has for `output`, or its first pattern if none is named. Of a
/// comparison's two runs, that of `side` is read.
pub(super) fn read_saved(
    path: &Path,
    output: Option<&str>,
    side: Side,
    circuit: &Circuit,
) -> Result<Saved, Error> {
    let document = read_document(path)?;

    let Some((owner, pattern)) = find_pattern(&document, output) else {
        let fault = match output {
            Some(name) => format!("holds no witness for `{name}`"),
            None => "holds no witness or counterexample".into(),
        };
        return Err(unusable(path, &fault));
    };

    let inputs: FxHashSet<&String> = circuit.inputs.iter().map(|port| &port.name).collect();
    let fits = |run: &Value| {
        let mut names = run["start"].as_object().into_iter().flat_map(Map::keys);
        names.all(|name| inputs.contains(name))
    };
    if side == Side::Left && !fits(&owner["run"]) && owner.get("right_run").is_some() {
        let error = unusable(
            path,
            "has a left run with flip-flops that this design lacks",
        );
        return Err(error.with_help("`--right` replays the run of the right design"));
    }

    let run = match side {
        Side::Left => owner.get("run"),
        Side::Right => {
            let run = owner.get("right_run");
            Some(run.ok_or_else(|| unusable(path, "holds no run of a right design"))?)
        }
    };
    let read = |pattern: &Map<String, Value>| read_pattern(pattern, &document, path, circuit);
    Ok(Saved {
        inputs: read(pattern)?,
        run: run.map(|run| read_run(run, read, path)).transpose()?,
    })
}

fn read_run(
    run: &Value,
    read_pattern: impl Fn(&Map<String, Value>) -> Result<Vec<InputSetting>, Error>,
    path: &Path,
) -> Result<NamedRun, Error> {
    let malformed = || unusable(path, "has a run without a `start` or without its `cycles`");
    let read_values = |values: &Value| {
        let settings = read_pattern(values.as_object().ok_or_else(malformed)?)?.into_iter();
        Ok(Values::from_entries(settings.map(|it| (it.name, it.value))))
    };

    let cycles = run["cycles"].as_array().ok_or_else(malformed)?;
    Ok(NamedRun {
        start: read_values(&run["start"])?,
        has_reset: run["reset"] == true,
        cycles: cycles
            .iter()
            .map(read_values)
            .collect::<Result<_, Error>>()?,
        other: None,
    })
}

fn read_pattern(
    pattern: &Map<String, Value>,
    document: &Value,
    path: &Path,
    circuit: &Circuit,
) -> Result<Vec<InputSetting>, Error> {
    let mut settings = Vec::new();
    for (name, value) in pattern {
        if is_ignored_port(document, name) && circuit.inputs.iter().all(|port| port.name != *name) {
            continue;
        }

        let Some(bits) = value.as_str() else {
            let fault = format!("has no string of bits for `{name}`");
            return Err(unusable(path, &fault));
        };
        settings.push(InputSetting {
            name: name.clone(),
            value: format!("'b{bits}"),
        });
    }
    Ok(settings)
}

/// A counterexample of `equiv` has the ignored inputs of both designs, and each may lack some.
fn is_ignored_port(document: &Value, name: &str) -> bool {
    let vector = |name: &str| name.split('[').next().map(String::from);
    let mut assumptions = document["assumptions"].as_array().into_iter().flatten();

    assumptions.any(|entry| {
        entry["kind"] == "ignored-port" && entry["name"].as_str().and_then(vector) == vector(name)
    })
}

fn read_document(path: &Path) -> Result<Value, Error> {
    let file = SourceFile::from_bytes(path, read_bytes(path)?)?;
    let document: Value = serde_json::from_str(&file.text)
        .map_err(|cause| unusable(path, &format!("is not JSON: {cause}")))?;

    if document["schema"] != JSON_SCHEMA {
        let fault = "is not a result that this version of gatesat wrote";
        return Err(unusable(path, fault));
    }
    Ok(document)
}

/// Unless an output is named, a pattern of the result as a whole comes before those of its outputs.
/// It is returned with the object that has it as a field.
fn find_pattern<'a>(
    document: &'a Value,
    output: Option<&str>,
) -> Option<(&'a Value, &'a Map<String, Value>)> {
    let of_whole_result = [
        &document["counterexample"],
        &document["solutions"][0],
        &document["inputs"],
    ];
    if output.is_none()
        && let Some(pattern) = of_whole_result.into_iter().find_map(Value::as_object)
    {
        return Some((document, pattern));
    }

    document["outputs"]
        .as_array()?
        .iter()
        .filter(|entry| output.is_none_or(|name| entry["name"] == name))
        .find_map(|entry| {
            let pattern = entry["witness"].as_object();
            Some((entry, pattern.or(entry["counterexample"].as_object())?))
        })
}

/// `fault` completes a sentence that starts with the file's name.
fn unusable(path: &Path, fault: &str) -> Error {
    let message = format!("`{}` {fault}", path.display());
    Error::new(Code::BadArgument, message).with_help(
        "save a result of `solve`, `prove`, `equiv` or `count --list` with `--format json`",
    )
}
