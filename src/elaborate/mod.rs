//! From the syntax tree to a circuit: hierarchy, parameters, widths, operators and checks on nets.
//!
//! Each module is elaborated once for each set of parameter values, into a body of bit-level
//! cells. So a fault is found once however many instances there are, and the flattened size is
//! known before any memory is spent on it.

mod body;
mod cells;
mod design;
mod elaborated;
mod flatten;
mod instance;
mod lint;
mod lower;
mod module;
mod scope;
mod top;

use std::sync::Arc;

pub(crate) use elaborated::{Driver, ElaboratedModules, TieOffs};

use self::cells::builder::Bit;
use self::design::{Elaborator, Overrides};
use self::module::{Mode, ModuleBuilder};
use crate::circuit::{Circuit, Hierarchy, LayoutId};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, SizeLimit, SizeLimits};
use crate::source::{Sources, Span};
use crate::support::names::Symbol;
use crate::syntax::{ExprId, Name, Provenance, Tree};

pub(crate) struct Request<'a> {
    pub tree: &'a Tree,
    pub sources: &'a Sources,
    pub limits: SizeLimits,
    pub top: Option<&'a str>,
    /// Values for the top module's parameters.
    pub parameters: &'a [(Name, ExprId)],
    /// Expressions over the top module's nets, whose truth the circuit is to have as nodes.
    pub probes: &'a [ExprId],
    pub x_as: Option<bool>,
    /// Whether to take every module that could be the top, and not to ask which is.
    pub accepts_many_tops: bool,
}

pub(crate) struct Elaboration {
    /// One for each top module.
    pub circuits: Vec<Circuit>,
    pub modules: ElaboratedModules,
}

/// The modules of a design, which need no more of the tree than its names.
pub(crate) struct Built {
    modules: ElaboratedModules,
    tops: Vec<usize>,
    roots: Vec<Root>,
}

/// The first half of elaboration. Returns `None` if it passed a limit.
pub(crate) fn build(request: &Request, diagnostics: &mut Diagnostics) -> Option<Built> {
    // Nesting is limited, and this much stack serves each level of it. Unused pages cost nothing.
    let stack = (request.limits.get(SizeLimit::Depth) + 100) * 12 * 1024;
    let outcome = std::thread::scope(|scope| {
        let thread = std::thread::Builder::new()
            .stack_size(stack)
            .spawn_scoped(scope, || run(request, diagnostics))?;
        Ok::<_, std::io::Error>(
            thread
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        )
    });
    outcome.unwrap_or_else(|cause| {
        let diagnostic = Diagnostic::new(
            Code::LimitExceeded,
            format!("no stack for the depth limit can be had: {cause}"),
        );
        diagnostics.report(diagnostic.help("lower it with `--limit depth=N`"));
        None
    })
}

fn run(request: &Request, diagnostics: &mut Diagnostics) -> Option<Built> {
    let tree = request.tree;
    let names = top::index_modules(tree, diagnostics);
    for module in tree
        .modules
        .iter()
        .filter(|module| module.provenance == Provenance::Design && !top::is_behavioural(module))
    {
        diagnostics.extend(module.diagnostics.iter().cloned());
    }
    let tops = match request.top {
        Some(name) => tree
            .names
            .find(name)
            .and_then(|symbol| names.get(&symbol))
            .copied()
            .into_iter()
            .collect(),
        None => top::candidates(tree, &names),
    };
    if tops.is_empty() && !diagnostics.has_errors() {
        diagnostics.report(request.top.map_or_else(
            || top::no_candidate(tree),
            |name| top::unknown_top(tree, name),
        ));
    }
    let mut design = Elaborator::new(request, &names, diagnostics);
    // With several tops, an error in one, such as a misspelled module, is often why there are several.
    let roots: Vec<_> = tops
        .iter()
        .map(|&top| build_top(&mut design, top, (tops.len() == 1).then_some(request)))
        .collect();
    let Elaborator {
        bodies,
        layouts,
        is_exhausted: false,
        ..
    } = design
    else {
        return None;
    };
    let mut modules = ElaboratedModules {
        bodies,
        hierarchy: Arc::new(Hierarchy {
            names: tree.names.texts_only(),
            layouts,
        }),
    };
    modules
        .bodies
        .iter_mut()
        .for_each(|body| body.entities = Default::default());
    Some(Built {
        modules,
        tops,
        roots,
    })
}

/// The second half. The circuits mean nothing if there is any error in `diagnostics`, old or new.
pub(crate) fn assemble(
    Built {
        modules,
        tops,
        roots,
    }: Built,
    request: &Request,
    diagnostics: &mut Diagnostics,
) -> Elaboration {
    let circuits = modules.assemble_all(&roots, request, diagnostics);
    let needs_one = !request.accepts_many_tops || !request.parameters.is_empty();
    if tops.len() > 1
        && needs_one
        && !diagnostics
            .iter()
            .any(|found| matches!(found.code, Code::UnknownModule | Code::MisspelledKeyword))
    {
        diagnostics.report(top::ambiguous(request.tree, &tops));
    }
    Elaboration { circuits, modules }
}

/// A top module's body, and the truth, span and width of each probe.
type Root = (LayoutId, Vec<(Bit, Span, usize)>);

fn build_top(design: &mut Elaborator, top: usize, request: Option<&Request>) -> Root {
    let (tree, mut overrides) = (design.tree, Overrides::new());
    let mut builder = ModuleBuilder::new(design, top);
    // Of two values for one parameter, the later counts.
    for &(name, value) in request.iter().flat_map(|request| request.parameters).rev() {
        let value = builder
            .design
            .settable(&tree.modules[top], name)
            .and_then(|()| builder.parameter_value(value, 0));
        overrides.extend(value.map(|value| (name.symbol, value)));
    }
    builder.design.open_top(top, overrides.clone());
    builder.build(&overrides);
    builder.mode = Mode::Probe;
    let probes = request.iter().flat_map(|request| request.probes);
    let probes = probes.filter_map(|&probe| {
        let bits = builder.lower(probe, 0).ok()?.bits;
        builder.cells.span = tree[probe].span;
        Some((builder.cells.any(&bits), tree[probe].span, bits.len()))
    });
    let probes = probes.collect();
    (builder.finish(), probes)
}

/// A port that is only an expression in the header goes by its text.
fn port_name(name: Name, tree: &Tree, sources: &Sources) -> String {
    if name.symbol == Symbol::NONE {
        sources.text(name.span).replace(char::is_whitespace, "")
    } else {
        tree.text(name).into()
    }
}
