//! Turns each cell of a Liberty library into a module.

use super::function::function;
use super::parse::{Group, parse};
use crate::formats::netlist::{Netlist, Timing};
use crate::formats::text::{Text, malformed};
use crate::source::FileId;
use crate::syntax::{Construct, Direction, ExprId, Item, Name, ParseContext, Provenance};

/// The text that makes a cell unusable.
type Refusal<'t> = (Construct, &'t str);

pub(crate) fn read_liberty(file: FileId, context: &mut ParseContext) {
    let text = Text::new(file, context.sources);
    let root = match parse(&text) {
        Ok(root) if root.groups.iter().any(|group| group.kind == "library") => root,
        Ok(_) => {
            return context.diagnostics.push(*malformed(
                text.span(&text.text[..0]),
                "this file has no library",
                "Liberty starts with `library (name) {`",
            ));
        }
        Err(diagnostic) => return context.diagnostics.push(*diagnostic),
    };
    for cell in root
        .groups
        .iter()
        .flat_map(|library| &library.groups)
        .filter(|group| group.kind == "cell")
    {
        let Some(&name) = cell.arguments.first() else {
            continue;
        };
        let mut netlist = Netlist::new(context.tree, name, text.span(name), Provenance::Library);
        netlist.module.has_unordered_ports = true;
        if let Err((construct, word)) = cell.groups.iter().try_for_each(|group| {
            CellReader {
                text: &text,
                netlist: &mut netlist,
            }
            .part(group)
        }) {
            let at = Name {
                symbol: netlist.tree.names.intern(word),
                span: text.span(word),
            };
            netlist.module.items.push(Item::Unsupported(construct, at));
        }
        netlist.finish();
    }
}

struct CellReader<'r, 'n, 'a> {
    text: &'r Text,
    netlist: &'n mut Netlist<'a>,
}

impl<'r> CellReader<'r, '_, '_> {
    fn net(&mut self, name: &str) -> Name {
        self.netlist.net(name, self.text.span(name))
    }

    fn function(
        &mut self,
        group: &Group<'r>,
        attribute: &str,
    ) -> Result<Option<ExprId>, Refusal<'r>> {
        group
            .attribute(attribute)
            .map(|source| {
                function(source, self.text, self.netlist).ok_or((Construct::Cell, source))
            })
            .transpose()
    }

    fn part(&mut self, group: &Group<'r>) -> Result<(), Refusal<'r>> {
        match group.kind {
            "pin" | "pg_pin" => group
                .arguments
                .iter()
                .try_for_each(|name| self.pin(group, name)),
            "ff" | "latch" => self.storage(group),
            "bus" | "bundle" | "statetable" | "ff_bank" | "latch_bank" | "lut" | "memory" => {
                Err((Construct::Cell, group.kind))
            }
            _ => Ok(()),
        }
    }

    fn pin(&mut self, pin: &Group<'r>, name: &'r str) -> Result<(), Refusal<'r>> {
        if pin.attribute("three_state").is_some() {
            return Err((Construct::TriState, name));
        }
        let net = self.net(name);
        let value = if pin.kind == "pin" {
            self.function(pin, "function")?
        } else {
            None
        };
        match (
            pin.attribute("direction").filter(|_| pin.kind == "pin"),
            value,
        ) {
            (Some("output"), None) => return Err((Construct::Cell, name)),
            (Some("internal"), _) => {}
            (Some("output" | "inout") | None, Some(_)) => self.netlist.port(net, Direction::Output),
            _ => {
                self.netlist.port(net, Direction::Input);
                return Ok(());
            }
        }
        value
            .into_iter()
            .for_each(|value| self.netlist.assign(net, value));
        Ok(())
    }

    fn storage(&mut self, group: &Group<'r>) -> Result<(), Refusal<'r>> {
        let refusal = (Construct::Cell, group.kind);
        let is_master_and_slave = ["clocked_on_also", "enable_also"]
            .iter()
            .any(|name| group.attribute(name).is_some());
        let (&[state, inverse], false) = (&group.arguments[..], is_master_and_slave) else {
            return Err(refusal);
        };
        let (state, inverse) = (self.net(state), self.net(inverse));
        let mut forced = Vec::new();
        for (attribute, level) in [("clear", false), ("preset", true)] {
            forced.extend(
                self.function(group, attribute)?
                    .map(|condition| (condition, level)),
            );
        }
        if group.attribute("clear_preset_var1") == Some("H") {
            forced.reverse();
        }
        let (next, timing) = if group.kind == "ff" {
            (
                self.function(group, "next_state")?.ok_or(refusal)?,
                Timing::Rising(self.function(group, "clocked_on")?.ok_or(refusal)?),
            )
        } else {
            // A set-reset latch has neither.
            let never = self.netlist.constant(false, state.span);
            (
                self.function(group, "data_in")?.unwrap_or(never),
                Timing::While(self.function(group, "enable")?.unwrap_or(never)),
            )
        };
        self.netlist.storage(state, next, timing, &forced);
        let inverted = self.netlist.literal(state, false);
        self.netlist.assign(inverse, inverted);
        Ok(())
    }
}
