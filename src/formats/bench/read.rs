//! Reads BENCH: the ISCAS format, with ABC's `LUT`, `vdd` and `gnd`.

use crate::diagnostic::Diagnostic;
use crate::formats::decompose;
use crate::formats::netlist::{Netlist, Timing};
use crate::formats::text::{Text, malformed};
use crate::source::{FileId, Span};
use crate::support::text::counted;
use crate::support::typo::nearest_name;
use crate::syntax::{Direction, ExprId, ExprKind, GateKind, Name, ParseContext, Provenance};

const FORM: &str = "a line is `INPUT(a)`, `OUTPUT(y)` or `y = AND(a, b)`";
const KINDS: [&str; 14] = [
    "AND", "NAND", "OR", "NOR", "XOR", "XNOR", "BUF", "NOT", "BUFF", "INV", "DFF", "LUT", "VDD",
    "GND",
];
/// As many as ABC allows.
const MOST_LUT_INPUTS: usize = 15;

pub(crate) fn read_bench(file: FileId, provenance: Provenance, context: &mut ParseContext) {
    let text = Text::new(file, context.sources);
    let mut netlist = Netlist::new(
        context.tree,
        &text.stem,
        text.span(&text.text[..0]),
        provenance,
    );
    let mut lines = text
        .lines()
        .map(|line| line.split('#').next().unwrap_or(line).trim())
        .filter(|line| !line.is_empty());
    while let Some(mut line) = lines.next() {
        // A long list of inputs may go on after a comma.
        while line.ends_with([',', '('])
            && let Some(next) = lines.next()
        {
            let start = line.as_ptr() as usize - text.text.as_ptr() as usize;
            line =
                &text.text[start..start + (text.span(next).end - text.span(line).start) as usize];
        }
        if let Err(diagnostic) = statement(line, &text, &mut netlist) {
            netlist.reject(*diagnostic);
        }
    }
    netlist.finish();
}

fn net(word: &str, text: &Text, netlist: &mut Netlist) -> Result<Name, Box<Diagnostic>> {
    let word = word.trim();
    if word.is_empty() || word.contains(|c: char| c.is_whitespace() || "(),=#".contains(c)) {
        return Err(malformed(
            text.span(word),
            "one name belongs here",
            "separate names with commas; a name has no spaces, brackets or `=`",
        ));
    }
    Ok(netlist.net(word, text.span(word)))
}

fn statement(line: &str, text: &Text, netlist: &mut Netlist) -> Result<(), Box<Diagnostic>> {
    let span = text.span(line);
    let (target, call) = line
        .split_once('=')
        .map_or((None, line), |(target, call)| (Some(target), call.trim()));
    let (head, arguments) = match call.split_once('(') {
        None => (call, ""),
        Some((head, rest)) => (
            head.trim(),
            rest.strip_suffix(')')
                .ok_or_else(|| malformed(span.after(), "the line should end with `)`", FORM))?,
        ),
    };
    // ABC writes a plain flip-flop with four more pins, all tied to a `gnd` that it never defines.
    let (head, arguments) = match arguments.split_once(',').filter(|_| head == "DFFRSE") {
        Some((data, rest)) if rest.split(',').all(|pin| pin.trim() == "gnd") => (&head[..3], data),
        _ => (head, arguments),
    };
    let words = arguments
        .split(',')
        .filter(|_| !arguments.trim().is_empty());
    let nets = words
        .map(|word| net(word, text, netlist))
        .collect::<Result<Vec<_>, _>>()?;
    let (word, table) = head
        .split_once(char::is_whitespace)
        .map_or((head, ""), |(word, rest)| (word, rest.trim()));
    let kind = word.to_ascii_uppercase();
    let Some(target) = target else {
        let direction = match (kind.as_str(), table, &nets[..]) {
            ("INPUT", "", [_]) => Direction::Input,
            ("OUTPUT", "", [_]) => Direction::Output,
            _ => return Err(malformed(span, "this is neither a port nor a gate", FORM)),
        };
        netlist.port(nets[0], direction);
        return Ok(());
    };
    let target = net(target, text, netlist)?;
    let (fewest, most) = match kind.as_str() {
        _ if !KINDS.contains(&&*kind) || !table.is_empty() && kind != "LUT" => {
            let unknown = malformed(
                text.span(head),
                format!("`{head}` is not a kind of gate"),
                &format!("the kinds are {}", KINDS.join(", ")),
            );
            return Err(unknown
                .suggest(text.span(head), nearest_name(&kind, KINDS))
                .into());
        }
        "VDD" | "GND" => (0, 0),
        "BUF" | "BUFF" | "NOT" | "INV" | "DFF" => (1, 1),
        "LUT" => (0, MOST_LUT_INPUTS),
        _ => (1, usize::MAX),
    };
    if !(fewest..=most).contains(&nets.len()) {
        return Err(malformed(
            text.span(call),
            format!("`{word}` cannot have {}", counted(nets.len(), "input")),
            FORM,
        ));
    }
    let inputs: Vec<_> = nets
        .iter()
        .map(|&name| netlist.tree.reference(name))
        .collect();
    let value = match kind.as_str() {
        "VDD" | "GND" => netlist.constant(kind == "VDD", span),
        "LUT" => {
            let help =
                "give it in hexadecimal, with a bit for each input pattern: `y = LUT 0x8 (a, b)`";
            let rows = truth_table(table, inputs.len()).ok_or_else(|| {
                malformed(
                    text.span(head),
                    "this truth table does not fit its inputs",
                    help,
                )
            })?;
            expand(&rows, &inputs, span, netlist)
        }
        "DFF" => {
            netlist.storage(target, inputs[0], Timing::Unclocked, &[]);
            return Ok(());
        }
        _ => {
            let gate = GateKind::ALL
                .into_iter()
                .find(|gate| gate.name().eq_ignore_ascii_case(word));
            netlist.gate(
                gate.unwrap_or(if kind == "INV" {
                    GateKind::Not
                } else {
                    GateKind::Buf
                }),
                target,
                &inputs,
                span,
            );
            return Ok(());
        }
    };
    netlist.assign(target, value);
    Ok(())
}

/// The output for each pattern. The first input is the pattern's least significant bit.
fn truth_table(table: &str, inputs: usize) -> Option<Vec<bool>> {
    let digits = table
        .strip_prefix("0x")
        .or(table.strip_prefix("0X"))
        .filter(|digits| !digits.is_empty())?;
    let digits = digits
        .chars()
        .rev()
        .map(|digit| digit.to_digit(16))
        .collect::<Option<Vec<_>>>()?;
    let mut rows: Vec<_> = digits
        .iter()
        .flat_map(|digit| (0..4).map(move |bit| digit >> bit & 1 == 1))
        .collect();
    let fits = !rows.iter().skip(1 << inputs).any(|&row| row);
    rows.resize(1 << inputs, false);
    fits.then_some(rows)
}

/// Shannon's expansion on the last input, until the table fits in a word.
fn expand(rows: &[bool], inputs: &[ExprId], span: Span, netlist: &mut Netlist) -> ExprId {
    let Some((&select, rest)) = inputs
        .split_last()
        .filter(|_| inputs.len() > decompose::MOST_INPUTS)
    else {
        let table = (0..64).fold(0, |table, row| {
            table | u64::from(rows[row % rows.len()]) << row
        });
        return netlist.decompose(table, inputs, span);
    };
    let (low, high) = rows.split_at(rows.len() / 2);
    let otherwise = expand(low, rest, span, netlist);
    if low == high {
        return otherwise;
    }
    let then = expand(high, rest, span, netlist);
    netlist.tree.expr(
        ExprKind::Conditional {
            condition: select,
            then,
            otherwise,
        },
        span,
    )
}
