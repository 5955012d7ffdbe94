//! Matching JSON against a pattern that leaves room for what later releases add.
//!
//! An object must have the pattern's fields, and may have more. A list must have the pattern's
//! items in order, and may have more. A placeholder stands for any value of its type, and anything
//! else must be equal.

use serde_json::{Value, json};

/// Any string.
pub const STRING: &str = "<string>";
/// A string of `0` and `1` that is not empty.
pub const BITS: &str = "<bits>";
/// A whole number that is not negative.
pub const NUMBER: &str = "<number>";

#[track_caller]
pub fn assert_matches(value: &Value, pattern: &Value) {
    assert!(
        matches(value, pattern),
        "{value:#}\ndoes not match\n{pattern:#}"
    );
}

fn matches(value: &Value, pattern: &Value) -> bool {
    match (value, pattern) {
        (Value::Object(fields), Value::Object(wanted)) => wanted.iter().all(|(name, pattern)| {
            fields
                .get(name)
                .is_some_and(|field| matches(field, pattern))
        }),
        (Value::Array(items), Value::Array(wanted)) => {
            // Each search goes on from the last match, which keeps the order.
            let mut rest = items.iter();
            wanted
                .iter()
                .all(|pattern| rest.any(|item| matches(item, pattern)))
        }
        _ if pattern == STRING => value.is_string(),
        _ if pattern == BITS => value.as_str().is_some_and(is_bits),
        _ if pattern == NUMBER => value.is_u64(),
        _ => value == pattern,
    }
}

fn is_bits(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|bit| bit == '0' || bit == '1')
}

#[test]
fn an_addition_matches_and_a_removal_or_a_change_does_not() {
    let pattern = json!({"engine": null, "items": [BITS, NUMBER, STRING]});
    assert_matches(
        &json!({"engine": null, "items": ["01", true, 2, "x"], "new": 0}),
        &pattern,
    );

    for changed in [
        json!({"items": ["01", 2, "x"]}),
        json!({"engine": "x", "items": ["01", 2, "x"]}),
        json!({"engine": null, "items": ["12", 2, "x"]}),
        json!({"engine": null, "items": ["01", "2", "x"]}),
        json!({"engine": null, "items": ["01", 2, 3]}),
        json!({"engine": null, "items": [2, "01", "x"]}),
    ] {
        assert!(!matches(&changed, &pattern), "{changed}");
    }
}
