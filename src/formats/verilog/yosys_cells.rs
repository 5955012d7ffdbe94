//! Verilog models of the gate-level cells that Yosys writes, made from their names.

/// The model of a cell such as `$_AND_` or `$_DFFE_PN0P_`, if there is such a cell.
pub(crate) fn yosys_cell(name: &str) -> Option<String> {
    let kind = name.strip_prefix("$_")?.strip_suffix('_')?;
    let (inputs, output, body) = match kind.split_once('_') {
        Some((family, letters)) => {
            storage(family, letters).map(|(inputs, body)| (inputs, "reg Q", body))?
        }
        None if kind == "TBUF" => ("AE", "Y", "bufif1 (Y, A, E);".into()),
        None => gate(kind).map(|(inputs, value)| (inputs, "Y", format!("assign Y = {value};")))?,
    };
    let inputs: Vec<_> = if inputs.contains(',') {
        vec![inputs.into()]
    } else {
        inputs.chars().map(String::from).collect()
    };
    Some(format!(
        "module \\{name} (input {}, output {output});\n  {body}\nendmodule\n",
        inputs.join(", ")
    ))
}

fn gate(kind: &str) -> Option<(&'static str, String)> {
    let (inputs, value) = match kind {
        "BUF" => ("A", "A"),
        "NOT" => ("A", "~A"),
        "AND" => ("AB", "A & B"),
        "NAND" => ("AB", "~(A & B)"),
        "OR" => ("AB", "A | B"),
        "NOR" => ("AB", "~(A | B)"),
        "XOR" => ("AB", "A ^ B"),
        "XNOR" => ("AB", "A ~^ B"),
        "ANDNOT" => ("AB", "A & ~B"),
        "ORNOT" => ("AB", "A | ~B"),
        "MUX" => ("ABS", "S ? B : A"),
        "NMUX" => ("ABS", "~(S ? B : A)"),
        "AOI3" => ("ABC", "~(A & B | C)"),
        "OAI3" => ("ABC", "~((A | B) & C)"),
        "AOI4" => ("ABCD", "~(A & B | C & D)"),
        "OAI4" => ("ABCD", "~((A | B) & (C | D))"),
        "MUX4" => return Some(("ABCDST", tree("ABCD", "ST"))),
        "MUX8" => return Some(("ABCDEFGHSTU", tree("ABCDEFGH", "STU"))),
        "MUX16" => return Some(("ABCDEFGHIJKLMNOPSTUV", tree("ABCDEFGHIJKLMNOP", "STUV"))),
        _ => return None,
    };
    Some((inputs, value.into()))
}

fn tree(data: &str, selects: &str) -> String {
    let Some(last) = selects.len().checked_sub(1) else {
        return data.into();
    };
    let ((low, high), (rest, select)) = (data.split_at(data.len() / 2), selects.split_at(last));
    format!("({select} ? {} : {})", tree(high, rest), tree(low, rest))
}

/// Each letter of the name gives one pin's polarity, or the value of a reset.
fn storage(family: &str, letters: &str) -> Option<(&'static str, String)> {
    let (meanings, inputs) = match (family, letters.len()) {
        ("DFF", 1) => ("C", "DC"),
        ("DFFE", 2) => ("CE", "DCE"),
        ("DFF" | "SDFF", 3) => ("CRV", "DCR"),
        ("DFFE" | "SDFFE" | "SDFFCE", 4) => ("CRVE", "DCRE"),
        ("DFFSR", 3) => ("CSR", "CSRD"),
        ("DFFSRE", 4) => ("CSRE", "CSRED"),
        ("ALDFF", 2) => ("CL", "D, C, L, AD"),
        ("ALDFFE", 3) => ("CLE", "D, C, L, AD, E"),
        ("DLATCH", 1) => ("E", "ED"),
        ("DLATCH", 3) => ("ERV", "ERD"),
        ("DLATCHSR", 3) => ("ESR", "ESRD"),
        ("SR", 2) => ("SR", "SR"),
        _ => return None,
    };
    let pairs = || meanings.chars().zip(letters.chars());
    if !pairs().all(|(meaning, letter)| if meaning == 'V' { "01" } else { "NP" }.contains(letter)) {
        return None;
    }
    let letter = |pin: char| pairs().find(|pair| pair.0 == pin).map(|pair| pair.1);
    let when = |pin: char| {
        letter(pin).map_or(String::new(), |level| {
            format!("if ({}{pin}) ", if level == 'N' { "!" } else { "" })
        })
    };
    let forced = [
        ('R', format!("1'b{}", letter('V').unwrap_or('0'))),
        ('S', "1'b1".into()),
        ('L', "AD".into()),
    ];
    let forced: String = forced
        .iter()
        .filter(|(pin, _)| letter(*pin).is_some())
        .map(|(pin, value)| format!("{}Q <= {value}; else ", when(*pin)))
        .collect();
    let action = match family {
        "SR" => format!("{forced};"),
        "SDFFCE" => format!("{}begin {forced}Q <= D; end", when('E')),
        _ => format!("{forced}{}Q <= D;", when('E')),
    };
    let edges = pairs()
        .filter(|&(pin, _)| pin == 'C' || "RSL".contains(pin) && !family.starts_with("SDFF"));
    let edges: Vec<_> = edges
        .map(|(pin, level)| format!("{}edge {pin}", if level == 'N' { "neg" } else { "pos" }))
        .collect();
    let trigger = if letter('C').is_some() {
        format!("always @({})", edges.join(" or "))
    } else {
        "always_latch".into()
    };
    Some((inputs, format!("{trigger} {action}")))
}
