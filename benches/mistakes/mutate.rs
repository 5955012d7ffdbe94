//! Puts one mistake into a correct design, at every place where that kind of mistake can be made.

use std::io::Write;
use std::process::{Command, Stdio};

const DESIGNS: [&str; 3] = [
    include_str!("classic.v"),
    include_str!("dataflow.v"),
    include_str!("generic.v"),
];
const GATES: [&str; 7] = ["and", "or", "not", "xor", "nor", "nand", "xnor"];
const KEYWORDS: &str = "module endmodule input output wire reg assign parameter localparam genvar generate endgenerate for begin end always posedge";

pub struct Mutant {
    pub kind: &'static str,
    text: String,
    /// The first diagnostic is on the mistake if it points into these lines,
    lines: std::ops::RangeInclusive<u64>,
    /// or, for something that is missing and so has no place, if it names that.
    missing: Option<String>,
}

impl Mutant {
    /// Returns how many errors there are, or what is wrong with the diagnostics.
    pub fn judge(&self) -> Result<usize, String> {
        let diagnostics = check(&self.text);
        let errors = diagnostics
            .iter()
            .filter(|diagnostic| diagnostic["severity"] == "error")
            .count();
        let is_on_it = diagnostics
            .first()
            .is_some_and(|first| match &self.missing {
                Some(name) => first["message"]
                    .as_str()
                    .is_some_and(|message| message.contains(&format!("`{name}"))),
                // Where a name has two spellings and one use, either may be the typo, so both are shown.
                None => (0..if self.kind == "misspelled name" { 3 } else { 1 }).any(|label| {
                    first["labels"][label]["line"]
                        .as_u64()
                        .is_some_and(|line| self.lines.contains(&line))
                }),
            });
        if is_on_it && errors <= 2 && diagnostics[0]["help"].is_string() {
            return Ok(errors);
        }
        let found: String = diagnostics
            .iter()
            .map(|found| format!("\n    {}: {}", found["labels"][0]["line"], found["message"]))
            .collect();
        let line = *self.lines.end() as usize;
        Err(format!(
            "{}, line {line}: {}{found}",
            self.kind,
            self.text.lines().nth(line - 1).unwrap_or("")
        ))
    }
}

fn check(text: &str) -> Vec<serde_json::Value> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_gatesat"));
    let mut child = command
        .args(["check", "-", "--format", "json"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(text.as_bytes())
        .unwrap();
    let result: serde_json::Value =
        serde_json::from_slice(&child.wait_with_output().unwrap().stdout).expect(text);
    result["diagnostics"].as_array().unwrap().clone()
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || "_'".contains(c)
}

/// Words and single other characters.
fn pieces(line: &str) -> Vec<&str> {
    line.as_bytes()
        .chunk_by(|&a, &b| is_word(a.into()) && is_word(b.into()))
        .map(|piece| std::str::from_utf8(piece).unwrap())
        .collect()
}

fn typos(word: &str) -> [String; 3] {
    let (head, tail) = word.split_at(word.len() / 2);
    let swapped = format!(
        "{}{}{}{}",
        &head[..head.len() - 1],
        &tail[..1],
        &head[head.len() - 1..],
        &tail[1..]
    );
    [
        swapped,
        format!("{head}{}{tail}", &tail[..1]),
        word[..1].to_uppercase() + &word[1..],
    ]
}

/// The kinds of mistake that replace one piece of a line, each with its replacement.
fn slips(pieces: &[&str], at: usize, design: &str) -> Vec<(&'static str, String)> {
    let (piece, before) = (
        pieces[at],
        pieces[..at]
            .iter()
            .rev()
            .find(|piece| **piece != " ")
            .copied()
            .unwrap_or(""),
    );
    let misspelled = |kind| {
        typos(piece)
            .into_iter()
            .filter(|typo| typo != piece)
            .map(|typo| (kind, typo))
            .collect::<Vec<_>>()
    };
    let is_used_elsewhere = design
        .split(|c| !is_word(c))
        .filter(|word| *word == piece)
        .count()
        > 1;
    match piece {
        ";" => vec![
            ("missing semicolon", " ".into()),
            ("wrong punctuation", ",".into()),
            ("wrong punctuation", ":".into()),
        ],
        "," => vec![
            ("missing comma", " ".into()),
            ("wrong punctuation", ";".into()),
        ],
        "(" | ")" | "[" | "]" | "{" | "}" => vec![
            ("missing bracket", " ".into()),
            ("extra bracket", piece.repeat(2)),
        ],
        " " if before == "," => vec![
            ("pasted character", "\u{a0}".into()),
            ("open comment", " /* ".into()),
        ],
        "endmodule" => [
            misspelled("misspelled keyword"),
            vec![("missing endmodule", String::new())],
        ]
        .concat(),
        _ if GATES.contains(&piece) => misspelled("misspelled gate"),
        _ if KEYWORDS.split(' ').any(|keyword| keyword == piece) => {
            misspelled("misspelled keyword")
        }
        _ if piece.contains('\'') => vec![
            ("pasted character", piece.replace('\'', "’")),
            ("bad literal", format!("{piece}g")),
            ("bad literal", piece.replace('\'', "")),
        ],
        _ if piece.parse::<u8>().is_ok() && before == "[" && pieces[at + 1] == "]" => {
            vec![("select out of range", "9".into())]
        }
        _ if piece.starts_with(char::is_alphabetic) && is_used_elsewhere && before != "module" => [
            misspelled("misspelled name"),
            vec![
                ("keyword as a name", "table".into()),
                ("keyword as a name", "output".into()),
            ],
        ]
        .concat(),
        _ => Vec::new(),
    }
}

/// The kinds of mistake that change a whole statement, each with the new line and what goes missing.
fn blunders(line: &str, module: &str) -> Vec<(&'static str, String, Option<String>)> {
    let first = line.split_whitespace().next().unwrap_or("");
    let terminals: Vec<_> = line
        .split_once('(')
        .map_or("", |(_, rest)| rest.trim_end_matches(");"))
        .split(", ")
        .collect();
    let mut found = Vec::new();
    if GATES.contains(&first) {
        let (output, input) = (terminals[0], terminals[1]);
        found.push((
            "loop",
            line.replacen(&format!(", {input}"), &format!(", {output}"), 1),
            None,
        ));
        found.push((
            "terminals swapped",
            line.replace(&format!("{output}, {input}"), &format!("{input}, {output}")),
            None,
        ));
        found.push((
            "two drivers",
            format!("{line} buf ({output}, {input});"),
            None,
        ));
        found.push(("no driver", String::new(), Some(output.into())));
        found.push((
            "module in itself",
            format!("{line} {module} again();"),
            None,
        ));
        found.push((
            "behavioural code",
            format!("always @* {output} = {input};"),
            None,
        ));
    } else if matches!(first, "wire" | "input" | "output" | "assign") && line.ends_with(';') {
        found.push((
            if first == "assign" {
                "two drivers"
            } else {
                "duplicate name"
            },
            line.repeat(2),
            None,
        ));
        let name = line
            .split([' ', ',', ';'])
            .filter(|word| word.starts_with(char::is_alphabetic))
            .nth(1)
            .map(String::from);
        found.extend((first != "wire").then(|| {
            (
                if first == "assign" {
                    "no driver"
                } else {
                    "no direction"
                },
                String::new(),
                name,
            )
        }));
        found.extend((first == "assign").then(|| {
            (
                "width mismatch",
                line.replace("= ", "= {9{").replace(';', "}};"),
                None,
            )
        }));
    } else if first != "module" && line.ends_with("));") {
        let connection = terminals[1];
        found.push((
            "port connected twice",
            line.replace(connection, &format!("{connection}, {connection}")),
            None,
        ));
        found.push((
            "open input",
            line.replace(&format!("{connection}, "), ""),
            None,
        ));
    } else if first.ends_with("adder") {
        found.push(("connection count", line.replace(");", ", 1'b0);"), None));
        found.push((
            "connection count",
            line.replacen(&format!(", {}", terminals[1]), "", 1),
            None,
        ));
    }
    for (range, reversed) in [("data[7:4]", "data[4:7]"), ("data[3:2]", "data[2:3]")] {
        found.extend(
            line.contains(range)
                .then(|| ("reversed select", line.replace(range, reversed), None)),
        );
    }
    found
}

pub fn mutants() -> Vec<Mutant> {
    let mut mutants = Vec::new();
    for design in DESIGNS {
        assert_eq!(
            check(design),
            Vec::<serde_json::Value>::new(),
            "a correct design gives no message"
        );
        let (lines, mut module): (Vec<_>, _) = (design.lines().collect(), "");
        for (number, line) in lines.iter().enumerate() {
            let pieces = pieces(line);
            module = if pieces.first() == Some(&"module") {
                pieces[2]
            } else {
                module
            };
            let replaced = |at: usize, (kind, new): (_, String)| {
                (
                    kind,
                    [&pieces[..at], &[&*new], &pieces[at + 1..]]
                        .concat()
                        .concat(),
                    None,
                )
            };
            let small = (0..pieces.len()).flat_map(|at| {
                slips(&pieces, at, design)
                    .into_iter()
                    .map(move |slip| replaced(at, slip))
            });
            for (kind, new, missing) in small.chain(blunders(line, module)) {
                let text = [&lines[..number], &[&*new], &lines[number + 1..]]
                    .concat()
                    .join("\n");
                // What is missing at the start of a line is shown at the end of the one before.
                let first = number + usize::from(!matches!(new.trim(), "" | ";"));
                mutants.push(Mutant {
                    kind,
                    text,
                    lines: first as u64..=number as u64 + 1,
                    missing,
                });
            }
        }
    }
    mutants
}
