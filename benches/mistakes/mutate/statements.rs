//! The mistakes that change a whole statement.
//!
//! The designs have one statement a line, in a regular layout, so no parser is needed.

use super::{GATES, Mistake};

/// Every such mistake in this line of the module.
pub fn mistakes(line: &str, module: &str) -> Vec<Mistake> {
    let first_word = line.split_whitespace().next().unwrap_or("");
    let is_whole_statement = line.ends_with(';');

    let mut mistakes = match first_word {
        _ if GATES.contains(&first_word) => in_gate(line, module),
        "wire" if is_whole_statement => vec![Mistake::new("duplicate name", line.repeat(2))],
        "input" | "output" if is_whole_statement => in_port_declaration(line),
        "assign" if is_whole_statement => in_assignment(line),
        _ if first_word != "module" && line.ends_with("));") => in_named_connections(line),
        _ if first_word.ends_with("adder") => in_ordered_connections(line),
        _ => Vec::new(),
    };
    mistakes.extend(reversed_selects(line));
    mistakes
}

fn in_gate(line: &str, module: &str) -> Vec<Mistake> {
    let terminals = connections(line);
    let output = terminals[0];
    let input = terminals[1];

    let looped = line.replacen(&format!(", {input}"), &format!(", {output}"), 1);
    let swapped = line.replace(&format!("{output}, {input}"), &format!("{input}, {output}"));
    vec![
        Mistake::new("loop", looped),
        Mistake::new("terminals swapped", swapped),
        Mistake::new("two drivers", format!("{line} buf ({output}, {input});")),
        Mistake::deletion("no driver", Some(output)),
        Mistake::new("module in itself", format!("{line} {module} again();")),
        Mistake::new("behavioural code", format!("always #1 {output} = {input};")),
    ]
}

fn in_port_declaration(line: &str) -> Vec<Mistake> {
    vec![
        Mistake::new("duplicate name", line.repeat(2)),
        Mistake::deletion("no direction", name_after_keyword(line)),
    ]
}

fn in_assignment(line: &str) -> Vec<Mistake> {
    let replicated = line.replace("= ", "= {9{").replace(';', "}};");
    vec![
        Mistake::new("two drivers", line.repeat(2)),
        Mistake::deletion("no driver", name_after_keyword(line)),
        Mistake::new("width mismatch", replicated),
    ]
}

fn in_named_connections(line: &str) -> Vec<Mistake> {
    let second = connections(line)[1];
    let twice = line.replace(second, &format!("{second}, {second}"));
    let left_out = line.replace(&format!("{second}, "), "");
    vec![
        Mistake::new("port connected twice", twice),
        Mistake::new("open input", left_out),
    ]
}

fn in_ordered_connections(line: &str) -> Vec<Mistake> {
    let second = connections(line)[1];
    let one_more = line.replace(");", ", 1'b0);");
    let one_fewer = line.replacen(&format!(", {second}"), "", 1);
    vec![
        Mistake::new("connection count", one_more),
        Mistake::new("connection count", one_fewer),
    ]
}

fn reversed_selects(line: &str) -> Vec<Mistake> {
    let mut mistakes = Vec::new();
    for range in ["7:4", "3:2"] {
        let select = format!("data[{range}]");
        if line.contains(&select) {
            let (high, low) = range.split_once(':').unwrap();
            let reversed = line.replace(&select, &format!("data[{low}:{high}]"));
            mistakes.push(Mistake::new("reversed select", reversed));
        }
    }
    mistakes
}

/// What stands between the brackets of a gate or an instance.
fn connections(line: &str) -> Vec<&str> {
    let (_head, rest) = line.split_once('(').unwrap();
    rest.trim_end_matches(");").split(", ").collect()
}

/// The first net that a declaration or an assignment names.
fn name_after_keyword(line: &str) -> Option<&str> {
    line.split([' ', ',', ';'])
        .filter(|word| word.starts_with(char::is_alphabetic))
        .nth(1)
}
