//! A design elaborated together with the expressions and output names of a question.

use super::QueryError;
use crate::circuit::{Bus, Circuit, NodeId, PortBit, Probe};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::load::{Expression, ParsedDesign};
use crate::source::{Sources, Span};
use crate::support::text::quoted_list;
use crate::support::typo::nearest_name;

/// The parts of a question that are the user's text.
#[derive(Clone, Debug, Default)]
pub(crate) struct QuestionText {
    pub outputs: Vec<String>,
    pub constraints: Vec<String>,
    pub claims: Vec<String>,
}

/// One bit that is asked about.
#[derive(Clone, Debug)]
pub(crate) struct Target {
    pub name: String,
    pub node: NodeId,
    /// `None` for an inner net, or for the constraints themselves.
    pub bit: Option<PortBit>,
    pub span: Span,
    pub unknown: Option<Span>,
}

impl Target {
    pub fn of_bit(circuit: &Circuit, bit: PortBit) -> Self {
        let port = &circuit.outputs[bit.port];
        let unknown = port
            .unknown
            .binary_search_by_key(&bit.position, |found| found.position)
            .ok()
            .map(|at| port.unknown[at].source);
        Self {
            name: bit.name(&circuit.outputs),
            node: bit.node(&circuit.outputs),
            bit: Some(bit),
            span: port.span,
            unknown,
        }
    }

    pub fn all(circuit: &Circuit) -> Vec<Self> {
        PortBit::all(&circuit.outputs)
            .map(|bit| Self::of_bit(circuit, bit))
            .collect()
    }

    fn of_probe(name: &str, probe: &Probe) -> Self {
        Self {
            name: name.into(),
            node: probe.node,
            bit: None,
            span: probe.span,
            unknown: probe.unknown,
        }
    }

    /// The error that asking about it is, if an `x` reaches it.
    pub fn unknown_value(&self) -> Option<Diagnostic> {
        let diagnostic = Diagnostic::new(
            Code::UnknownValue,
            format!("an unknown value reaches `{}`", self.name),
        )
        .label(self.unknown?, "this is neither 0 nor 1")
        .label(self.span, "so this has no definite value")
        .help("write 0 or 1, or give every `x` and `z` a value with `--x-as 0` or `--x-as 1`");
        Some(diagnostic)
    }

    pub fn check_known<'a>(targets: impl IntoIterator<Item = &'a Self>) -> Result<(), QueryError> {
        targets
            .into_iter()
            .find_map(Self::unknown_value)
            .map_or(Ok(()), |diagnostic| Err(diagnostic.into()))
    }
}

pub(crate) struct Problem {
    pub circuit: Circuit,
    /// Those that the question names.
    pub selected: Vec<Target>,
    pub constraints: Vec<Target>,
    pub claims: Vec<Target>,
}

impl Problem {
    /// `None` if there are errors, which are then in `diagnostics`.
    pub fn elaborate(
        parsed: &mut ParsedDesign,
        wording: &QuestionText,
        sources: &mut Sources,
        diagnostics: &mut Diagnostics,
    ) -> Result<Option<Self>, QueryError> {
        let labelled = |source, texts: &[String]| {
            texts
                .iter()
                .map(move |text| Expression {
                    source,
                    text: text.clone(),
                })
                .collect::<Vec<_>>()
        };
        let mut expressions = [
            labelled("--require", &wording.constraints),
            labelled("--that", &wording.claims),
        ]
        .concat();
        let mut elaborate = |expressions: &[Expression], diagnostics: &mut Diagnostics| {
            parsed.elaborate(expressions, sources, diagnostics)
        };
        let Some(mut circuit) = elaborate(&expressions, diagnostics)? else {
            return Ok(None);
        };
        let buses = if wording.outputs.is_empty() {
            Vec::new()
        } else {
            Bus::group(&circuit.outputs)
        };
        let found: Vec<_> = wording
            .outputs
            .iter()
            .map(|name| Bus::find(&buses, name))
            .collect();
        // A name that is no output may be an inner net, which takes elaborating again.
        let inner: Vec<_> = wording
            .outputs
            .iter()
            .zip(&found)
            .filter(|(_, bits)| bits.is_none())
            .map(|(name, _)| name.clone())
            .collect();
        if !inner.is_empty() {
            expressions.extend(labelled("--output", &inner));
            let mut found = Diagnostics::default();
            circuit = elaborate(&expressions, &mut found)?
                .ok_or_else(|| no_such_output(&inner, &buses, &found))?;
        }
        let mut probes = circuit.probes.iter();
        let mut take = |texts: &[String]| {
            texts
                .iter()
                .zip(&mut probes)
                .map(|(text, probe)| Target::of_probe(text, probe))
                .collect::<Vec<_>>()
        };
        let (constraints, claims, mut selected) = (
            take(&wording.constraints),
            take(&wording.claims),
            Vec::new(),
        );
        for (name, bits) in wording.outputs.iter().zip(found) {
            match bits {
                Some(bits) => {
                    selected.extend(bits.into_iter().map(|bit| Target::of_bit(&circuit, bit)))
                }
                None => selected.extend(
                    probes
                        .next()
                        .map(|probe| single_bit(name, probe))
                        .transpose()?,
                ),
            }
        }
        let mut seen = rustc_hash::FxHashSet::default();
        selected.retain(|target| seen.insert(target.name.clone()));
        Target::check_known(constraints.iter().chain(&claims).chain(&selected))?;
        Ok(Some(Self {
            circuit,
            selected,
            constraints,
            claims,
        }))
    }

    /// What the question names, or else every output bit.
    pub fn targets(&self) -> Result<Vec<Target>, QueryError> {
        let targets = if self.selected.is_empty() {
            Target::all(&self.circuit)
        } else {
            self.selected.clone()
        };
        if targets.is_empty() {
            let diagnostic = Diagnostic::new(
                Code::BadArgument,
                format!("`{}` has no outputs to ask about", self.circuit.name),
            );
            return Err(diagnostic
                .help("give it an output, or choose another module with `--top`")
                .into());
        }
        Target::check_known(&targets).map(|()| targets)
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

    pub fn conflict(&self) -> Diagnostic {
        let diagnostic = Diagnostic::new(
            Code::ConflictingConstraints,
            "no input meets the constraints",
        )
        .help("`--why` shows what they conflict with");
        self.constraints
            .iter()
            .take(8)
            .fold(diagnostic, |diagnostic, constraint| {
                diagnostic.label(constraint.span, "required here")
            })
    }
}

fn single_bit(name: &str, probe: &Probe) -> Result<Target, QueryError> {
    if probe.width > 1 {
        let diagnostic = Diagnostic::new(
            Code::BadArgument,
            format!("`{name}` is not an output, and has {} bits", probe.width),
        );
        return Err(diagnostic
            .help(format!(
                "of an inner net, ask for one bit at a time, as in `{name}[0]`"
            ))
            .into());
    }
    Ok(Target::of_probe(name, probe))
}

fn no_such_output(names: &[String], buses: &[Bus], found: &Diagnostics) -> QueryError {
    let outputs = || buses.iter().map(|bus| bus.name.as_str());
    match found.iter().find(|diagnostic| diagnostic.is_error()) {
        Some(cause)
            if cause.code.is_about_meaning()
                && (cause.code != Code::UnknownNet || !cause.replacements.is_empty()) =>
        {
            cause.clone().into()
        }
        _ => {
            let near = names.iter().find_map(|name| nearest_name(name, outputs()));
            let help = near.map_or_else(
                || format!("the outputs are {}", quoted_list(outputs())),
                |near| format!("did you mean `{near}`?"),
            );
            Diagnostic::new(
                Code::BadArgument,
                format!("there is no output or net {}", quoted_list(names)),
            )
            .help(help)
            .into()
        }
    }
}
