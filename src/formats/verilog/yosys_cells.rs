//! Verilog models of the gate-level cells that Yosys writes, made from their names.
//!
//! A gate has a plain name, such as `$_NAND_`. A flip-flop or latch has a family, and then a letter
//! for each choice within it. `$_DFFE_PN0P_` is a flip-flop with an enable: its clock is positive,
//! its reset is negative and resets it to 0, and its enable is positive.

/// The model of a cell such as `$_AND_` or `$_DFFE_PN0P_`, if there is such a cell.
pub(crate) fn yosys_cell(name: &str) -> Option<String> {
    let kind = name.strip_prefix("$_")?.strip_suffix('_')?;
    let Model {
        inputs,
        output,
        body,
    } = match kind.split_once('_') {
        Some((family, letters)) => StorageCell::parse(family, letters)?.model(),
        None if kind == "TBUF" => tri_state_buffer(),
        None => gate(kind).or_else(|| wide_multiplexer(kind))?,
    };

    Some(format!(
        "module \\{name} (input {inputs}, output {output});\n  {body}\nendmodule\n"
    ))
}

/// The pieces of Verilog in which one cell's module differs from another's.
struct Model {
    inputs: &'static str,
    output: &'static str,
    body: String,
}

impl Model {
    fn combinational(inputs: &'static str, value: &str) -> Self {
        Self {
            inputs,
            output: "Y",
            body: format!("assign Y = {value};"),
        }
    }
}

fn tri_state_buffer() -> Model {
    Model {
        inputs: "A, E",
        output: "Y",
        body: "bufif1 (Y, A, E);".into(),
    }
}

fn gate(kind: &str) -> Option<Model> {
    let (inputs, value) = match kind {
        "BUF" => ("A", "A"),
        "NOT" => ("A", "~A"),
        "AND" => ("A, B", "A & B"),
        "NAND" => ("A, B", "~(A & B)"),
        "OR" => ("A, B", "A | B"),
        "NOR" => ("A, B", "~(A | B)"),
        "XOR" => ("A, B", "A ^ B"),
        "XNOR" => ("A, B", "A ~^ B"),
        "ANDNOT" => ("A, B", "A & ~B"),
        "ORNOT" => ("A, B", "A | ~B"),
        "MUX" => ("A, B, S", "S ? B : A"),
        "NMUX" => ("A, B, S", "~(S ? B : A)"),
        "AOI3" => ("A, B, C", "~(A & B | C)"),
        "OAI3" => ("A, B, C", "~((A | B) & C)"),
        "AOI4" => ("A, B, C, D", "~(A & B | C & D)"),
        "OAI4" => ("A, B, C, D", "~((A | B) & (C | D))"),
        _ => return None,
    };

    Some(Model::combinational(inputs, value))
}

fn wide_multiplexer(kind: &str) -> Option<Model> {
    let (inputs, value) = match kind {
        "MUX4" => ("A, B, C, D, S, T", mux_tree("ABCD", "ST")),
        "MUX8" => (
            "A, B, C, D, E, F, G, H, S, T, U",
            mux_tree("ABCDEFGH", "STU"),
        ),
        "MUX16" => (
            "A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, S, T, U, V",
            mux_tree("ABCDEFGHIJKLMNOP", "STUV"),
        ),
        _ => return None,
    };

    Some(Model::combinational(inputs, &value))
}

/// Nested `?:` that choose among the `data` pins. Each letter is a pin, and the first of `selects`
/// is the least significant.
fn mux_tree(data: &str, selects: &str) -> String {
    if selects.is_empty() {
        return data.into();
    }

    let (low, high) = data.split_at(data.len() / 2);
    let (lower_selects, select) = selects.split_at(selects.len() - 1);
    let then = mux_tree(high, lower_selects);
    let otherwise = mux_tree(low, lower_selects);
    format!("({select} ? {then} : {otherwise})")
}

// What a letter of a storage cell's name can be about. `RESET_VALUE` is given as `0` or `1`. Each
// of the others is the name of a pin, whose polarity is given as `N` or `P`.
const CLOCK: char = 'C';
const ENABLE: char = 'E';
const RESET: char = 'R';
const RESET_VALUE: char = 'V';
const SET: char = 'S';
const LOAD: char = 'L';

/// A flip-flop or a latch, as its name describes it.
struct StorageCell<'a> {
    family: &'a str,
    /// The letters after the family, such as `PN0P`.
    letters: &'a str,
    /// What each of those letters is about, such as `CRVE`.
    meanings: &'static str,
    inputs: &'static str,
}

impl<'a> StorageCell<'a> {
    /// `None` if Yosys has no such cell.
    fn parse(family: &'a str, letters: &'a str) -> Option<Self> {
        let (meanings, inputs) = match (family, letters.len()) {
            ("DFF", 1) => ("C", "D, C"),
            ("DFFE", 2) => ("CE", "D, C, E"),
            ("DFF" | "SDFF", 3) => ("CRV", "D, C, R"),
            ("DFFE" | "SDFFE" | "SDFFCE", 4) => ("CRVE", "D, C, R, E"),
            ("DFFSR", 3) => ("CSR", "C, S, R, D"),
            ("DFFSRE", 4) => ("CSRE", "C, S, R, E, D"),
            ("ALDFF", 2) => ("CL", "D, C, L, AD"),
            ("ALDFFE", 3) => ("CLE", "D, C, L, AD, E"),
            ("DLATCH", 1) => ("E", "E, D"),
            ("DLATCH", 3) => ("ERV", "E, R, D"),
            ("DLATCHSR", 3) => ("ESR", "E, S, R, D"),
            ("SR", 2) => ("SR", "S, R"),
            _ => return None,
        };
        let cell = Self {
            family,
            letters,
            meanings,
            inputs,
        };

        let is_valid = cell.choices().all(|(meaning, letter)| match meaning {
            RESET_VALUE => matches!(letter, '0' | '1'),
            _ => matches!(letter, 'N' | 'P'),
        });
        is_valid.then_some(cell)
    }

    fn model(&self) -> Model {
        Model {
            inputs: self.inputs,
            output: "reg Q",
            body: format!("{} {}", self.trigger(), self.statement()),
        }
    }

    /// The start of the `always` block, with its sensitivity list.
    fn trigger(&self) -> String {
        if self.letter(CLOCK).is_none() {
            return "always_latch".into();
        }

        let is_synchronous = self.family.starts_with("SDFF");
        let mut edges = Vec::new();
        for (pin, polarity) in self.choices() {
            let is_asynchronous_control = matches!(pin, RESET | SET | LOAD) && !is_synchronous;
            if pin == CLOCK || is_asynchronous_control {
                let edge = if polarity == 'N' {
                    "negedge"
                } else {
                    "posedge"
                };
                edges.push(format!("{edge} {pin}"));
            }
        }
        format!("always @({})", edges.join(" or "))
    }

    /// The body of the `always` block.
    fn statement(&self) -> String {
        let controls = self.control_branches();
        let if_enabled = self.if_active(ENABLE).unwrap_or_default();

        match self.family {
            // A set-reset latch has no data, so its last `else` is empty.
            "SR" => format!("{controls};"),
            // In this family alone, the reset waits for the enable.
            "SDFFCE" => format!("{if_enabled}begin {controls}Q <= D; end"),
            _ => format!("{controls}{if_enabled}Q <= D;"),
        }
    }

    /// An `if ... else` for each control that the cell has, with the strongest first.
    fn control_branches(&self) -> String {
        let reset_value = format!("1'b{}", self.letter(RESET_VALUE).unwrap_or('0'));

        let mut branches = String::new();
        for (pin, value) in [(RESET, reset_value.as_str()), (SET, "1'b1"), (LOAD, "AD")] {
            if let Some(if_active) = self.if_active(pin) {
                branches.push_str(&format!("{if_active}Q <= {value}; else "));
            }
        }
        branches
    }

    /// The `if` that tests whether a pin is active. `None` if the cell has no such pin.
    fn if_active(&self, pin: char) -> Option<String> {
        let negation = if self.letter(pin)? == 'N' { "!" } else { "" };
        Some(format!("if ({negation}{pin}) "))
    }

    /// The letter of the name that has this meaning, if one does.
    fn letter(&self, wanted: char) -> Option<char> {
        self.choices()
            .find(|&(meaning, _)| meaning == wanted)
            .map(|(_, letter)| letter)
    }

    /// Each meaning, with the letter that the name has for it.
    fn choices(&self) -> impl Iterator<Item = (char, char)> {
        self.meanings.chars().zip(self.letters.chars())
    }
}
