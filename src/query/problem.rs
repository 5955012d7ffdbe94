//! Elaborates a design together with the expressions and output names of a question.
//!
//! Each expression becomes a probe: more gates in the design's own arena, whose last gate is the
//! expression's truth. A question can therefore name any net, and gets the usual diagnostics.

use rustc_hash::FxHashSet;

use super::error::QueryError;
use super::strategy::decide_with_limited_effort;
use super::target::Target;
use super::unknown::{Embedding, clear_suspects};
use crate::circuit::{Arena, Bounds, Bus, Circuit, NodeId, Port, PortBit, Probe, Role};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::load::{Additions, BorrowedInput, Expression, ParsedDesign};
use crate::source::Sources;
use crate::support::text::quoted_list;
use crate::support::typo::nearest_name;

/// The parts of a question that the user wrote as text.
#[derive(Clone, Debug, Default)]
pub(crate) struct QuestionText {
    /// The names of the outputs, bits or inner nets to ask about (`--output`).
    pub outputs: Vec<String>,
    /// Expressions that an input must make true in order to count (`--require`).
    pub constraints: Vec<String>,
    /// Expressions to prove (`--that`).
    pub claims: Vec<String>,
    /// Nets or expressions whose values are to be outputs too (`--show`).
    pub shown: Vec<String>,
    /// The inputs of another design that the constraints may name.
    pub borrowed_inputs: Vec<BorrowedInput>,
    /// Whether the design is the left one of `equiv`, whose undefined results may be anything.
    pub has_dont_cares: bool,
    /// Present if only the states that can be reached count.
    pub time: Option<Time<String>>,
}

/// How a question over time starts and ends.
#[derive(Clone, Debug, Default)]
pub(crate) struct Time<Expression> {
    /// What holds in one cycle before those that are judged (`--reset`).
    pub reset: Option<Expression>,
    /// The last cycle to look at, counted from 0 (`--cycles`).
    pub last_cycle: Option<usize>,
}

impl<Expression> Time<Expression> {
    pub(super) fn most_frames(&self) -> Option<usize> {
        self.last_cycle.map(|last| last.saturating_add(1))
    }
}

impl QuestionText {
    pub fn is_empty(&self) -> bool {
        self.outputs.is_empty()
            && self.constraints.is_empty()
            && self.claims.is_empty()
            && self.shown.is_empty()
            && self.borrowed_inputs.is_empty()
            && !self.has_dont_cares
            && self.time.is_none()
    }

    fn reset(&self) -> &[String] {
        self.time.as_ref().map_or(&[], |time| time.reset.as_slice())
    }

    fn additions<'a>(&'a self, expressions: &'a [Expression]) -> Additions<'a> {
        Additions {
            expressions,
            borrowed_inputs: &self.borrowed_inputs,
            has_dont_cares: self.has_dont_cares,
            solver: decide_with_limited_effort,
        }
    }
}

/// A circuit, and the node in it for each part of a question's text.
pub(crate) struct Problem {
    pub circuit: Circuit,
    /// The output bits and inner nets that the question names, each once.
    pub selected: Vec<Target>,
    pub constraints: Vec<Target>,
    pub claims: Vec<Target>,
    pub time: Option<Time<Target>>,
}

/// A name that the question asks about, looked up among the outputs.
struct SelectedName<'a> {
    name: &'a str,
    /// The output bits that it stands for. A name without any may still be an inner net.
    output_bits: Option<Vec<PortBit>>,
}

impl Problem {
    /// Returns `None` if the design or an expression has errors, which are then in `diagnostics`.
    pub fn elaborate(
        parsed: &mut ParsedDesign,
        text: &QuestionText,
        sources: &mut Sources,
        diagnostics: &mut Diagnostics,
    ) -> Result<Option<Self>, QueryError> {
        let mut expressions = expressions_from("--require", &text.constraints);
        expressions.extend(expressions_from("--that", &text.claims));
        expressions.extend(expressions_from("--reset", text.reset()));
        expressions.extend(expressions_from("--show", &text.shown));
        let Some(mut circuit) =
            parsed.elaborate(text.additions(&expressions), sources, diagnostics)?
        else {
            return Ok(None);
        };

        let buses = if text.outputs.is_empty() {
            Vec::new()
        } else {
            Bus::group(&circuit.outputs)
        };
        let selected_names = look_up(&text.outputs, &buses);

        // An inner net needs a probe of its own, which takes elaborating again.
        let inner_nets: Vec<&str> = selected_names
            .iter()
            .filter(|selected| selected.output_bits.is_none())
            .map(|selected| selected.name)
            .collect();
        if !inner_nets.is_empty() {
            expressions.extend(expressions_from("--output", &inner_nets));
            let mut errors = Diagnostics::default();
            circuit = parsed
                .elaborate(text.additions(&expressions), sources, &mut errors)?
                .ok_or_else(|| no_such_output(&inner_nets, &buses, &errors))?;
        }

        match Self::from_probes(circuit, text, selected_names) {
            // A constraint must have a value, so if it needs a division by 0, those all give 0.
            Err(_) if text.has_dont_cares => {
                let text = QuestionText {
                    has_dont_cares: false,
                    ..text.clone()
                };
                *diagnostics = Diagnostics::default();
                Self::elaborate(parsed, &text, sources, diagnostics)
            }
            problem => problem.map(Some),
        }
    }

    /// The circuit's probes are those of the constraints, the claims, the reset, what is shown and the
    /// inner nets.
    fn from_probes(
        mut circuit: Circuit,
        text: &QuestionText,
        selected_names: Vec<SelectedName>,
    ) -> Result<Self, QueryError> {
        let (constraint_probes, rest) = circuit.probes.split_at(text.constraints.len());
        let (claim_probes, rest) = rest.split_at(text.claims.len());
        let (reset_probes, rest) = rest.split_at(text.reset().len());
        let (shown_probes, net_probes) = rest.split_at(text.shown.len());

        let constraints = expression_targets(&text.constraints, constraint_probes);
        let claims = expression_targets(&text.claims, claim_probes);
        let selected = selected_targets(&circuit, selected_names, net_probes)?;
        let mut reset = expression_targets(text.reset(), reset_probes);

        let shown =
            std::iter::zip(&text.shown, shown_probes).map(|(name, probe)| shown_port(name, probe));
        let shown = shown.collect::<Result<Vec<_>, _>>()?;
        circuit.outputs.extend(shown);

        Embedding::alone(&circuit, &[]).check_known(&[&constraints[..], &reset].concat())?;
        clear_suspects(&mut circuit, &constraints);

        let problem = Self {
            circuit,
            selected,
            constraints,
            claims,
            time: text.time.as_ref().map(|time| Time {
                reset: reset.pop(),
                last_cycle: time.last_cycle,
            }),
        };
        problem.check_known(&problem.claims)?;
        problem.check_known(&problem.selected)?;
        Ok(problem)
    }

    /// Fails if some input that meets the constraints makes one of the targets unknown. Over time
    /// that depends on the states that are reached, so the search for runs finds it out.
    pub(super) fn check_known(&self, targets: &[Target]) -> Result<(), QueryError> {
        if self.time.is_some() {
            return Ok(());
        }
        Embedding::alone(&self.circuit, &self.constraints).check_known(targets)
    }

    /// The probe of each claim.
    pub fn claim_probes(&self) -> &[Probe] {
        &self.circuit.probes[self.constraints.len()..][..self.claims.len()]
    }

    /// Whether there are constraints and no named outputs, so that the question is about the
    /// constraints themselves.
    pub fn asks_about_constraints(&self) -> bool {
        !self.constraints.is_empty() && self.selected.is_empty()
    }

    /// The bits that the question names, or else every output bit but those that feed black boxes.
    /// Over time, the pins of flip-flops are no outputs either.
    pub(super) fn targets(&self) -> Result<Vec<Target>, QueryError> {
        let targets = if self.selected.is_empty() {
            let mut all = Target::all(&self.circuit);
            let counts = |bit: PortBit| match self.circuit.outputs[bit.port].role {
                Role::BoxFeed => false,
                role => self.time.is_none() || !role.is_of_register(),
            };
            all.retain(|target| target.bit.is_some_and(counts));
            all
        } else {
            self.selected.clone()
        };

        if targets.is_empty() {
            let message = format!("`{}` has no outputs to ask about", self.circuit.name);
            return Err(Diagnostic::new(Code::BadArgument, message)
                .help("give it an output, or choose another module with `--top`")
                .into());
        }

        self.check_known(&targets)?;
        Ok(targets)
    }

    /// What a count or a formula asserts: the constraints and the named outputs, or with neither,
    /// every output.
    pub fn assertions(&self) -> Result<Vec<Target>, QueryError> {
        if self.constraints.is_empty() {
            self.targets()
        } else {
            Ok([&self.constraints[..], &self.selected].concat())
        }
    }

    /// Adds the AND of all constraints to `arena`, which extends the circuit's.
    pub(super) fn conjoin_constraints(&self, arena: &mut Arena) -> NodeId {
        arena.all(self.constraints.iter().map(|constraint| constraint.node))
    }
}

/// Messages about these expressions give `option` in place of a file's name.
fn expressions_from(option: &'static str, texts: &[impl AsRef<str>]) -> Vec<Expression> {
    texts
        .iter()
        .map(|text| Expression {
            source_name: option,
            text: text.as_ref().into(),
        })
        .collect()
}

fn look_up<'a>(names: &'a [String], outputs: &[Bus]) -> Vec<SelectedName<'a>> {
    names
        .iter()
        .map(|name| SelectedName {
            name,
            output_bits: Bus::find(outputs, name),
        })
        .collect()
}

fn expression_targets(texts: &[String], probes: &[Probe]) -> Vec<Target> {
    texts
        .iter()
        .zip(probes)
        .map(|(text, probe)| Target::of_probe(text, probe))
        .collect()
}

/// `net_probes` has a probe for each of the names that is not an output.
fn selected_targets(
    circuit: &Circuit,
    names: Vec<SelectedName>,
    net_probes: &[Probe],
) -> Result<Vec<Target>, QueryError> {
    let mut net_probes = net_probes.iter();
    let mut targets = Vec::new();
    for SelectedName { name, output_bits } in names {
        if let Some(bits) = output_bits {
            targets.extend(bits.into_iter().map(|bit| Target::of_output(circuit, bit)));
        } else if let Some(probe) = net_probes.next() {
            targets.push(inner_net_target(name, probe)?);
        }
    }

    let mut seen = FxHashSet::default();
    targets.retain(|target| seen.insert(target.name.clone()));
    Ok(targets)
}

/// An output that has the value of the probe's expression.
fn shown_port(name: &str, probe: &Probe) -> Result<Port, QueryError> {
    let Some(reading) = probe.readings.iter().find(|it| it.span == probe.span) else {
        let message = format!("`{name}` depends on an `x`, a `z` or a net that nothing drives");
        let help = "`--x-as 0` gives all of those a value";
        return Err(Diagnostic::new(Code::BadArgument, message)
            .help(help)
            .into());
    };

    let width = reading.nodes.len();
    let msb = width as i32 - 1;
    Ok(Port {
        name: name.into(),
        // With a range of its own, `w[3]` is not taken for a bit of a bus `w`.
        bounds: Some(Bounds { msb, lsb: 0 }),
        nodes: reading.nodes.clone(),
        role: Role::Pin,
        state: None,
        order: 0,
        is_named: true,
        signed: reading.is_signed,
        is_power: false,
        span: probe.span,
        drivers: vec![probe.span; width],
    })
}

/// A probe has only one node, so it cannot stand for the bits of a vector.
fn inner_net_target(name: &str, probe: &Probe) -> Result<Target, QueryError> {
    if probe.width > 1 {
        let message = format!("`{name}` is not an output, and has {} bits", probe.width);
        let help = format!("of an inner net, ask for one bit at a time, as in `{name}[0]`");
        return Err(Diagnostic::new(Code::BadArgument, message)
            .help(help)
            .into());
    }
    Ok(Target::of_probe(name, probe))
}

/// The error for names that are not outputs, and that gave `errors` when read as inner nets.
fn no_such_output(names: &[&str], outputs: &[Bus], errors: &Diagnostics) -> QueryError {
    // The elaborator's own error is the better one, unless all it says is that a net is unknown.
    if let Some(cause) = errors.iter().find(|diagnostic| diagnostic.is_error())
        && cause.code.is_about_meaning()
        && (cause.code != Code::UnknownNet || !cause.replacements.is_empty())
    {
        return cause.clone().into();
    }

    let output_names = || outputs.iter().map(|bus| bus.name.as_str());
    let nearest = names
        .iter()
        .find_map(|name| nearest_name(name, output_names()));
    let help = match nearest {
        Some(nearest) => format!("did you mean `{nearest}`?"),
        None => format!("the outputs are {}", quoted_list(output_names())),
    };

    let message = format!("there is no output or net {}", quoted_list(names));
    Diagnostic::new(Code::BadArgument, message)
        .help(help)
        .into()
}
