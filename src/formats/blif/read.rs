//! Reads BLIF, the Berkeley Logic Interchange Format.

use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::formats::decompose;
use crate::formats::netlist::{Netlist, Timing};
use crate::formats::text::{Text, malformed};
use crate::source::{FileId, Span};
use crate::support::text::counted;
use crate::support::typo::nearest_name;
use crate::syntax::{
    Connection, Construct, Direction, ExprKind, GateKind, Instance, Item, Literal, Logic, Name,
    ParseContext, Provenance, Selector,
};

const READ: &str =
    ".model .inputs .outputs .clock .names .latch .subckt .gate .param .conn .barbuf .end";
const IGNORED: &str = ".area .delay .wire_load_slope .wire .input_arrival .default_input_arrival .output_required \
    .default_output_required .input_drive .default_input_drive .output_load .default_output_load .max_input_load \
    .default_max_input_load .and_gate_delay .cycle .clock_event .latch_order .attr .attrib .cname";
const REFUSED: &str = ".exdc .search .mlatch .start_kiss .mv .table";

type Line<'t> = Vec<&'t str>;

/// The words of each line, with comments dropped and continued lines joined.
fn logical_lines(text: &Text) -> impl Iterator<Item = Line<'_>> {
    let mut lines = text.lines();
    std::iter::from_fn(move || {
        let mut words = Vec::new();
        for line in lines.by_ref() {
            let line = line.split('#').next().unwrap_or(line).trim_end();
            words.extend(line.strip_suffix('\\').unwrap_or(line).split_whitespace());
            if !line.ends_with('\\') && !words.is_empty() {
                break;
            }
        }
        Some(words).filter(|words| !words.is_empty())
    })
}

pub(crate) fn read_blif(file: FileId, provenance: Provenance, context: &mut ParseContext) {
    let text = Text::new(file, context.sources);
    let mut lines = logical_lines(&text).peekable();
    let mut is_subordinate = false;
    while let Some(first) = lines.peek() {
        let span = text.span(first[0]);
        let header = lines.next_if(|line| line[0] == ".model");
        let (name, span) = header
            .and_then(|line| line.get(1).copied())
            .map_or((&*text.stem, span), |name| (name, text.span(name)));
        let mut model = Model {
            text: &text,
            netlist: Netlist::new(context.tree, name, span, provenance),
            instances: 0,
            clocks: Vec::new(),
        };
        model.netlist.module.is_subordinate = std::mem::replace(&mut is_subordinate, true);
        let mut is_ended = false;
        while let Some(line) = lines.next_if(|line| !is_ended && line[0] != ".model") {
            is_ended = line[0] == ".end";
            let rows: Vec<_> =
                std::iter::from_fn(|| lines.next_if(|row| !row[0].starts_with('.'))).collect();
            if let Err(diagnostic) = model.statement(&line, &rows) {
                model.netlist.reject(*diagnostic);
            }
        }
        if let Some(stray) = lines.peek().filter(|line| line[0] != ".model") {
            model.netlist.reject(*malformed(
                text.span(stray[0]),
                "this comes after the model's `.end`",
                "move it before, or start another `.model`",
            ));
            while lines.next_if(|line| line[0] != ".model").is_some() {}
        }
        if !is_ended && lines.peek().is_none() {
            let warning = Diagnostic::new(Code::MissingEnd, "the file ends without `.end`")
                .label(span, "in this model");
            model.netlist.module.diagnostics.push(
                warning
                    .severity(Severity::Warning)
                    .help("check that it was not cut off, and add `.end`"),
            );
        }
        for clock in model.clocks {
            if !model.netlist.has_input(clock) {
                model.netlist.port(clock, Direction::Input);
            }
        }
        model.netlist.finish();
    }
}

struct Model<'a> {
    text: &'a Text,
    netlist: Netlist<'a>,
    instances: usize,
    /// They are inputs, whether or not `.inputs` lists them too.
    clocks: Vec<Name>,
}

impl Model<'_> {
    fn net(&mut self, word: &str) -> Name {
        self.netlist.net(word, self.text.span(word))
    }

    fn span(&self, line: &[&str]) -> Span {
        self.text
            .span(line[0])
            .to(self.text.span(line[line.len() - 1]))
    }

    fn statement(&mut self, line: &[&str], rows: &[Line]) -> Result<(), Box<Diagnostic>> {
        let (keyword, span) = (line[0], self.span(line));
        let is_among = |list: &str| list.split(' ').any(|word| word == keyword);
        match *line {
            [".names", ref inputs @ .., output] => return self.cover(inputs, output, rows, span),
            [".inputs" | ".outputs" | ".clock", ref names @ ..] => {
                for name in names {
                    let name = self.net(name);
                    match keyword {
                        ".clock" => self.clocks.push(name),
                        _ => self.netlist.port(
                            name,
                            if keyword == ".outputs" {
                                Direction::Output
                            } else {
                                Direction::Input
                            },
                        ),
                    }
                }
            }
            [".blackbox"] => {
                let at = Name {
                    symbol: self.netlist.tree.names.intern(keyword),
                    span,
                };
                self.netlist
                    .module
                    .items
                    .push(Item::Unsupported(Construct::Cell, at));
            }
            [".param", name, value] => self.parameter(name, value, span)?,
            // ABC's constants, in a mapped netlist.
            [".gate", cell @ ("_const0_" | "_const1_"), pin] if pin.starts_with("z=") => {
                let (net, value) = (
                    self.net(&pin[2..]),
                    self.netlist.constant(cell == "_const1_", span),
                );
                self.netlist.assign(net, value);
            }
            [".latch", input, output, ref rest @ ..] => self.latch(input, output, rest, span)?,
            [".subckt" | ".gate", module, ref pins @ ..] => self.instance(module, pins)?,
            [".conn" | ".barbuf", from, to] => {
                let (from, to) = (self.net(from), self.net(to));
                let value = self.netlist.literal(from, true);
                self.netlist.assign(to, value);
            }
            [".end", ..] => {}
            _ if is_among(IGNORED) => {}
            _ if is_among(READ) => {
                return Err(malformed(
                    span,
                    format!("`{keyword}` is not followed by the names that it needs"),
                    "see the BLIF specification",
                ));
            }
            _ if is_among(REFUSED) => {
                let refusal =
                    Diagnostic::new(Code::Unsupported, format!("`{keyword}` is not supported"))
                        .label(span, "gatesat cannot read this");
                return Err(refusal
                    .help("rewrite the file with ABC or Yosys, as plain `.names` and `.latch`")
                    .into());
            }
            _ => {
                let span = self.text.span(keyword);
                let unknown = malformed(
                    span,
                    format!("`{keyword}` is not a BLIF command"),
                    "a command starts with a dot, as `.names` does",
                );
                return Err(unknown
                    .suggest(span, nearest_name(keyword, READ.split(' ')))
                    .into());
            }
        }
        match rows.first() {
            Some(row) => Err(malformed(
                self.span(row),
                "this line belongs to no `.names`",
                "to continue a line, end it with `\\`",
            )),
            None => Ok(()),
        }
    }

    /// The rows list either all the patterns that give 1, or all that give 0.
    fn cover(
        &mut self,
        inputs: &[&str],
        output: &str,
        rows: &[Line],
        span: Span,
    ) -> Result<(), Box<Diagnostic>> {
        let (inputs, output): (Vec<_>, _) = (
            inputs.iter().map(|name| self.net(name)).collect(),
            self.net(output),
        );
        let (mut terms, mut table, mut level) = (Vec::new(), 0, None);
        let is_tabulated = rows.len() > 1 && inputs.len() <= decompose::MOST_INPUTS;
        for row in rows {
            let (result, plane) = (row[row.len() - 1], row[..row.len() - 1].concat());
            if plane.len() != inputs.len()
                || !plane.chars().all(|c| "01-".contains(c))
                || !matches!(result, "0" | "1")
            {
                let message = format!(
                    "this row does not fit a `.names` with {}",
                    counted(inputs.len(), "input")
                );
                return Err(malformed(
                    self.span(row),
                    message,
                    "a row is a `0`, `1` or `-` for each input, a space, and `0` or `1`",
                ));
            }
            if *level.get_or_insert(result) != result {
                return Err(malformed(
                    self.span(row),
                    "this cover has rows for 0 and rows for 1",
                    "list only the patterns that give 1, or only those that give 0",
                ));
            }
            if is_tabulated {
                let rows_with =
                    |(level, ones): (char, u64)| [!ones, ones, !0]["01-".find(level).unwrap_or(2)];
                table |= plane
                    .chars()
                    .zip(decompose::INPUTS)
                    .map(rows_with)
                    .fold(!0, |cube, rows: u64| cube & rows);
                continue;
            }
            let literals = plane
                .chars()
                .zip(&inputs)
                .filter(|&(level, _)| level != '-');
            let literals: Vec<_> = literals
                .map(|(level, &input)| self.netlist.literal(input, level == '1'))
                .collect();
            terms.push(
                self.netlist
                    .combine(GateKind::And, &literals, self.span(row)),
            );
        }
        let sum = if is_tabulated {
            let inputs: Vec<_> = inputs
                .iter()
                .map(|&input| self.netlist.literal(input, true))
                .collect();
            self.netlist.decompose(table, &inputs, span)
        } else {
            self.netlist.combine(GateKind::Or, &terms, span)
        };
        let value = if level == Some("0") {
            self.netlist.not(sum)
        } else {
            sum
        };
        self.netlist.assign(output, value);
        // Yosys defines its constants in every model, used or not.
        self.netlist
            .module
            .poisoned
            .extend(inputs.is_empty().then_some(output.symbol));
        Ok(())
    }

    fn latch(
        &mut self,
        input: &str,
        output: &str,
        rest: &[&str],
        span: Span,
    ) -> Result<(), Box<Diagnostic>> {
        // The initial value is only one of the states that are covered.
        let rest = if let [rest @ .., "0" | "1" | "2" | "3"] = rest
            && rest.len() != 1
        {
            rest
        } else {
            rest
        };
        let timing = match *rest {
            [] | ["re" | "fe" | "ah" | "al" | "as", "NIL"] | ["as", _] => Timing::Unclocked,
            [kind @ ("re" | "fe" | "ah" | "al"), control] => {
                let control = self.net(control);
                let active = self.netlist.literal(control, matches!(kind, "re" | "ah"));
                if kind.ends_with('e') {
                    Timing::Rising(active)
                } else {
                    Timing::While(active)
                }
            }
            _ => {
                return Err(malformed(
                    span,
                    "this latch cannot be read",
                    "write `.latch input output [re|fe|ah|al|as control] [0|1|2|3]`",
                ));
            }
        };
        let (input, output) = (self.net(input), self.net(output));
        let next = self.netlist.literal(input, true);
        self.netlist.storage(output, next, timing, &[]);
        Ok(())
    }

    /// Yosys's extension: a value in binary, for the instance before it.
    fn parameter(&mut self, name: &str, value: &str, span: Span) -> Result<(), Box<Diagnostic>> {
        let digits: Option<Vec<Logic>> = value
            .chars()
            .rev()
            .map(|digit| digit.to_digit(2).map(|digit| (digit == 1).into()))
            .collect();
        let (Some(Item::Instance(instance)), Some(digits)) =
            (self.netlist.module.items.last_mut(), digits)
        else {
            return Err(malformed(
                span,
                "this parameter cannot be applied",
                "it follows a `.subckt` or `.gate`, and its value is binary digits",
            ));
        };
        let tree = &mut *self.netlist.tree;
        let literal = tree.add_literal(Literal {
            width: digits.len(),
            digits,
            ..Literal::bit(Logic::Zero)
        });
        let to = Selector::Name(Name {
            symbol: tree.names.intern(name),
            span: self.text.span(name),
        });
        instance.overrides.push(Connection {
            to,
            value: Some(tree.expr(ExprKind::Literal(literal), span)),
            span,
        });
        Ok(())
    }

    fn instance(&mut self, module: &str, pins: &[&str]) -> Result<(), Box<Diagnostic>> {
        let mut connections = Vec::new();
        for pin in pins {
            let span = self.text.span(pin);
            let pair = pin
                .split_once('=')
                .filter(|(formal, actual)| !formal.is_empty() && !actual.is_empty());
            let (formal, actual) = pair.ok_or_else(|| {
                malformed(
                    span,
                    format!("`{pin}` is not a connection"),
                    "write `port=net`, without spaces",
                )
            })?;
            let (formal, actual) = (
                Name {
                    symbol: self.netlist.tree.names.intern(formal),
                    span: self.text.span(formal),
                },
                self.net(actual),
            );
            connections.push(Connection {
                to: Selector::Name(formal),
                value: Some(self.netlist.literal(actual, true)),
                span,
            });
        }
        self.instances += 1;
        let (names, span) = (&mut self.netlist.tree.names, self.text.span(module));
        let name = Name {
            symbol: names.fresh(&format!("{module}_{}", self.instances)),
            span,
        };
        let instance = Instance {
            module: Name {
                symbol: names.intern(module),
                span,
            },
            overrides: Vec::new(),
            name,
            range: None,
            connections,
        };
        self.netlist
            .module
            .items
            .push(Item::Instance(Box::new(instance)));
        Ok(())
    }
}
