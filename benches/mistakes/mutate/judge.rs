//! Whether `gatesat check` reports a mistake well.

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::Value;

use super::{MISSPELLED_NAME, Mutant};

impl Mutant {
    /// The first diagnostic must be on the mistake and offer help, and there may be at most two
    /// errors. Returns how many errors there are, or else a description of what was reported.
    pub fn judge(&self) -> Result<usize, String> {
        let diagnostics = check(&self.text);
        let errors = diagnostics
            .iter()
            .filter(|diagnostic| diagnostic["severity"] == "error")
            .count();

        let starts_well = diagnostics
            .first()
            .is_some_and(|first| self.is_shown_by(first) && first["help"].is_string());
        if starts_well && errors <= 2 {
            Ok(errors)
        } else {
            Err(self.describe(&diagnostics))
        }
    }

    fn is_shown_by(&self, diagnostic: &Value) -> bool {
        if let Some(name) = &self.missing_name {
            let message = diagnostic["message"].as_str().unwrap_or("");
            return message.contains(&format!("`{name}"));
        }

        // Where a name has two spellings and one use, either may be the typo, so both are shown.
        let labels_that_count = if self.kind == MISSPELLED_NAME { 3 } else { 1 };
        (0..labels_that_count)
            .filter_map(|label| diagnostic["labels"][label]["line"].as_u64())
            .any(|line| self.lines.contains(&line))
    }

    fn describe(&self, diagnostics: &[Value]) -> String {
        let number = *self.lines.end() as usize;
        let line = self.text.lines().nth(number - 1).unwrap_or("");

        let mut description = format!("{}, line {number}: {line}", self.kind);
        for found in diagnostics {
            description += &format!("\n    {}: {}", found["labels"][0]["line"], found["message"]);
        }
        description
    }
}

/// The diagnostics of `gatesat check` for a design.
pub fn check(design: &str) -> Vec<Value> {
    let mut child = Command::new(env!("CARGO_BIN_EXE_gatesat"))
        .args(["check", "-", "--format", "json"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(design.as_bytes())
        .unwrap();

    let output = child.wait_with_output().unwrap();
    let result: Value = serde_json::from_slice(&output.stdout).expect(design);
    result["diagnostics"].as_array().unwrap().clone()
}
