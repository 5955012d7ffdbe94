//! Reads the inputs of a result that an earlier run saved as JSON, for `eval --from`.

use std::path::Path;

use serde_json::{Map, Value};

use crate::circuit::Circuit;
use crate::cli::console::JSON_SCHEMA;
use crate::diagnostic::{Code, Error};
use crate::source::{SourceFile, read_bytes};

/// The name of an input and the text of its value, as `--set` takes them.
pub(super) struct InputSetting {
    pub name: String,
    pub value: String,
}

/// Reads the pattern that the file has for `output`, or its first pattern if none is named.
pub(super) fn read_saved_inputs(
    path: &Path,
    output: Option<&str>,
    circuit: &Circuit,
) -> Result<Vec<InputSetting>, Error> {
    let document = read_document(path)?;

    let Some(pattern) = find_pattern(&document, output) else {
        let fault = match output {
            Some(name) => format!("holds no witness for `{name}`"),
            None => "holds no witness or counterexample".into(),
        };
        return Err(unusable(path, &fault));
    };

    let mut settings = Vec::new();
    for (name, value) in pattern {
        if is_ignored_port(&document, name) && circuit.inputs.iter().all(|port| port.name != *name)
        {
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
fn find_pattern<'a>(document: &'a Value, output: Option<&str>) -> Option<&'a Map<String, Value>> {
    let of_whole_result = [
        &document["counterexample"],
        &document["solutions"][0],
        &document["inputs"],
    ];
    if output.is_none()
        && let Some(pattern) = of_whole_result.into_iter().find_map(Value::as_object)
    {
        return Some(pattern);
    }

    document["outputs"]
        .as_array()?
        .iter()
        .filter(|entry| output.is_none_or(|name| entry["name"] == name))
        .flat_map(|entry| [&entry["witness"], &entry["counterexample"]])
        .find_map(Value::as_object)
}

/// `fault` completes a sentence that starts with the file's name.
fn unusable(path: &Path, fault: &str) -> Error {
    let message = format!("`{}` {fault}", path.display());
    Error::new(Code::BadArgument, message).with_help(
        "save a result of `solve`, `prove`, `equiv` or `count --list` with `--format json`",
    )
}
