//! The mistakes that replace one token of a line.

use super::{GATES, MISSPELLED_NAME, Mistake};

const KEYWORDS: [&str; 17] = [
    "module",
    "endmodule",
    "input",
    "output",
    "wire",
    "reg",
    "assign",
    "parameter",
    "localparam",
    "genvar",
    "generate",
    "endgenerate",
    "for",
    "begin",
    "end",
    "always",
    "posedge",
];

/// Every such mistake in this line of the design.
pub fn mistakes(line: &str, design: &str) -> Vec<Mistake> {
    let tokens = split(line);
    let mut mistakes = Vec::new();

    for index in 0..tokens.len() {
        let before = tokens[..index].concat();
        let after = tokens[index + 1..].concat();
        for Replacement { kind, text } in replacements(&tokens, index, design) {
            mistakes.push(Mistake::new(kind, format!("{before}{text}{after}")));
        }
    }
    mistakes
}

/// Splits a line into words and single other characters, spaces among them.
pub fn split(line: &str) -> Vec<&str> {
    line.as_bytes()
        .chunk_by(|&a, &b| is_in_word(a.into()) && is_in_word(b.into()))
        .map(|token| std::str::from_utf8(token).unwrap())
        .collect()
}

/// The apostrophe keeps a literal such as `1'b0` in one piece.
fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || "_'".contains(character)
}

/// What is typed in place of a token.
struct Replacement {
    kind: &'static str,
    text: String,
}

impl Replacement {
    fn new(kind: &'static str, text: impl Into<String>) -> Self {
        Self {
            kind,
            text: text.into(),
        }
    }
}

fn replacements(tokens: &[&str], index: usize, design: &str) -> Vec<Replacement> {
    let token = tokens[index];
    let previous = tokens[..index]
        .iter()
        .copied()
        .rfind(|&earlier| earlier != " ");

    let is_index = token.parse::<u8>().is_ok() && previous == Some("[") && tokens[index + 1] == "]";

    // Changing a name that is used only once, or that of a module, may leave a correct design.
    let is_shared_name = token.starts_with(char::is_alphabetic)
        && occurrences(token, design) > 1
        && previous != Some("module");

    match token {
        ";" => vec![
            Replacement::new("missing semicolon", " "),
            Replacement::new("wrong punctuation", ","),
            Replacement::new("wrong punctuation", ":"),
        ],
        "," => vec![
            Replacement::new("missing comma", " "),
            Replacement::new("wrong punctuation", ";"),
        ],
        "(" | ")" | "[" | "]" | "{" | "}" => vec![
            Replacement::new("missing bracket", " "),
            Replacement::new("extra bracket", token.repeat(2)),
        ],
        " " if previous == Some(",") => vec![
            Replacement::new("pasted character", "\u{a0}"),
            Replacement::new("open comment", " /* "),
        ],
        "endmodule" => {
            let mut replacements = misspellings("misspelled keyword", token);
            replacements.push(Replacement::new("missing endmodule", ""));
            replacements
        }
        _ if GATES.contains(&token) => misspellings("misspelled gate", token),
        _ if KEYWORDS.contains(&token) => misspellings("misspelled keyword", token),
        _ if token.contains('\'') => vec![
            Replacement::new("pasted character", token.replace('\'', "’")),
            Replacement::new("bad literal", format!("{token}g")),
            Replacement::new("bad literal", token.replace('\'', "")),
        ],
        _ if is_index => vec![Replacement::new("select out of range", "9")],
        _ if is_shared_name => {
            let mut replacements = misspellings(MISSPELLED_NAME, token);
            replacements.push(Replacement::new("keyword as a name", "table"));
            replacements.push(Replacement::new("keyword as a name", "output"));
            replacements
        }
        _ => Vec::new(),
    }
}

fn occurrences(word: &str, design: &str) -> usize {
    let words = design.split(|character| !is_in_word(character));
    words.filter(|&other| other == word).count()
}

/// The word with its middle letters swapped, with one of them doubled, and with a capital.
fn misspellings(kind: &'static str, word: &str) -> Vec<Replacement> {
    let middle = word.len() / 2;

    let mut swapped = word.as_bytes().to_vec();
    swapped.swap(middle - 1, middle);
    let swapped = String::from_utf8(swapped).unwrap();
    let doubled = format!("{}{}", &word[..=middle], &word[middle..]);
    let capitalised = word[..1].to_uppercase() + &word[1..];

    [swapped, doubled, capitalised]
        .into_iter()
        .filter(|typo| typo != word)
        .map(|typo| Replacement::new(kind, typo))
        .collect()
}
