//! The two halves of elaborating a design: building its modules, and assembling them into circuits.
//!
//! They are apart so that the caller can free the syntax tree between them.

use std::sync::Arc;
use std::{panic, thread};

use super::context::{Context, Solver};
use super::elaborated::ElaboratedModules;
use super::flatten::{Assembler, NetFindings, TopModule};
use super::instance::{
    Definitions, ModuleCache, ModuleId, Overrides, apply_defparams, check_settable,
    outside_defparams,
};
use super::lint::{check_nets, describe_loop};
use super::module::ModuleBuilder;
use super::report::{Budget, Reporter};
use super::scope::{BorrowedPort, Override};
use super::top;
use crate::circuit::{Circuit, Hierarchy};
use crate::diagnostic::Severity;
use crate::diagnostic::{Code, Diagnostic, Diagnostics, SizeLimit, SizeLimits};
use crate::source::{Sources, Span};
use crate::support::text::shell_word;
use crate::syntax::{ExprId, Module, Name, Provenance, SynthesisAdvice, Tree};

/// The stack that one level of nesting may use, in bytes. Unused pages cost nothing.
const STACK_PER_LEVEL: usize = 16 * 1024;
/// Stack for the calls outside the outermost level and inside the innermost one.
const SPARE_LEVELS: usize = 100;

/// What to elaborate, and how.
pub(crate) struct Request<'a> {
    pub tree: &'a Tree,
    pub sources: &'a Sources,
    pub limits: SizeLimits,
    pub synthesis: &'a SynthesisAdvice,
    /// The name of the top module, if the user chose one.
    pub top: Option<&'a str>,
    /// Values for the top module's parameters.
    pub parameters: &'a [(Name, ExprId)],
    /// Expressions over the top module's nets, whose truth the circuit is to have as nodes.
    pub probes: &'a [ExprId],
    /// Further inputs for the top module, which only the probes can read.
    pub borrowed_inputs: &'a [BorrowedPort],
    /// The value that the user chose for `x`, `z` and undriven nets.
    pub x_as: Option<bool>,
    /// Whether the design is a specification, whose undefined results may be anything.
    pub has_dont_cares: bool,
    pub solver: Solver,
    /// The modules whose insides the user wants left out.
    pub black_boxes: &'a [String],

    /// Whether to take every module that could be the top, and not to ask which is.
    pub accepts_many_tops: bool,
}

impl<'a> Request<'a> {
    fn context(&self) -> Context<'a> {
        Context {
            tree: self.tree,
            sources: self.sources,
            x_as: self.x_as,
            has_dont_cares: self.has_dont_cares && self.x_as.is_none(),
            is_only_checked: self.accepts_many_tops,
            solver: self.solver,
            synthesis: self.synthesis,
        }
    }
}

/// The modules of a design, which need no more of the tree than its names.
pub(crate) struct Built {
    modules: ElaboratedModules,
    tops: Vec<TopModule>,
}

/// An elaborated design.
pub(crate) struct Elaboration {
    /// One for each top module.
    pub circuits: Vec<Circuit>,
    pub modules: ElaboratedModules,
}

/// The first half of elaboration. Returns `None` if it passed a limit.
///
/// It recurses on nesting, so it runs on a thread with enough stack for the depth limit.
pub(crate) fn build(request: &Request, diagnostics: &mut Diagnostics) -> Option<Built> {
    let levels = request.limits.get(SizeLimit::Depth) + SPARE_LEVELS;
    let outcome = thread::scope(|scope| {
        thread::Builder::new()
            .stack_size(levels * STACK_PER_LEVEL)
            .spawn_scoped(scope, || build_modules(request, diagnostics))
            .map(|thread| thread.join())
    });

    match outcome {
        Ok(Ok(built)) => built,
        Ok(Err(payload)) => panic::resume_unwind(payload),
        Err(cause) => {
            let message = format!("no stack for the depth limit can be had: {cause}");
            let error = Diagnostic::new(Code::LimitExceeded, message)
                .help("lower it with `--limit depth=N`");
            diagnostics.report(error);
            None
        }
    }
}

fn build_modules(request: &Request, diagnostics: &mut Diagnostics) -> Option<Built> {
    let tree = request.tree;
    let definitions = Definitions::new(tree, request.black_boxes, diagnostics);
    for module in &tree.modules {
        if module.provenance == Provenance::Design
            && !top::is_behavioural(tree, module)
            && !definitions.is_black_box(module)
        {
            diagnostics.extend(module.diagnostics.iter().cloned());
        }
    }

    // Every candidate is built: an error in one, such as a misspelled module, is often why there
    // are several. Parameters and probes are meant for one top only.
    let candidates = top::choose(tree, &definitions, request.top, diagnostics);
    let is_only_top = candidates.len() == 1;
    let parameters = if is_only_top { request.parameters } else { &[] };
    let probes = if is_only_top { request.probes } else { &[] };

    let mut cache = ModuleCache::new(definitions);
    let mut budget = Budget::new(request.limits);
    let mut tops = Vec::new();
    for id in candidates {
        let module = &tree.modules[id.index()];
        let reporter = Reporter::new(tree, module, diagnostics, &mut budget);
        let builder = ModuleBuilder::new(request.context(), module, &mut cache, reporter);
        tops.push(build_top(
            builder,
            id,
            module,
            parameters,
            probes,
            request.borrowed_inputs,
        ));
    }
    if budget.is_exhausted() {
        return None;
    }

    if request.accepts_many_tops && request.top.is_none() {
        warn_of_unchecked_errors(tree, &cache.definitions, diagnostics);
    }

    let mut finished = cache.finished;
    for body in &mut finished.bodies {
        body.symbols.forget_names();
    }
    let hierarchy = Hierarchy {
        names: tree.names.texts_only(),
        layouts: finished.layouts,
    };
    let modules = ElaboratedModules::new(finished.bodies, Arc::new(hierarchy));
    Some(Built { modules, tops })
}

/// Beside a netlist, a behavioural module that nothing uses is passed over, and its errors refuse
/// nothing. But it may be the design that the user means.
fn warn_of_unchecked_errors(tree: &Tree, definitions: &Definitions, diagnostics: &mut Diagnostics) {
    for module in &tree.modules {
        if module.provenance == Provenance::Library
            || module.ports.is_empty()
            || definitions.is_black_box(module)
        {
            continue;
        }

        let name = tree.text(module.name);
        let mut errors = module
            .diagnostics
            .iter()
            .filter(|found| found.is_error() && found.code != Code::Unsupported);
        if let Some(first) = errors
            .next()
            .filter(|first| !diagnostics.has(first.code, Severity::Error, first.span()))
        {
            let note = format!(
                "`{name}` is not taken as the top, so this is only a warning; `--top {}` checks it",
                shell_word(name)
            );
            diagnostics.report(first.clone().severity(Severity::Warning).note(note));
        }
    }
}

fn build_top(
    mut builder: ModuleBuilder,
    id: ModuleId,
    module: &Module,
    parameters: &[(Name, ExprId)],
    probes: &[ExprId],
    borrowed_inputs: &[BorrowedPort],
) -> TopModule {
    let mut overrides = Overrides::default();
    let mut lowerer = builder.lowerer();

    // A failure here has its error, and the module is still worth checking.
    let defparams = outside_defparams(&mut lowerer);
    let _ = apply_defparams(&mut lowerer, &mut overrides, defparams, Some(module));

    // Of two values for one parameter, the later counts, so it goes first among the overrides.
    for &(name, value) in parameters {
        if check_settable(lowerer.context, lowerer.reporter, module, name).is_ok()
            && let Ok(given) = Override::new(&mut lowerer, name.symbol, value)
        {
            overrides.parameters.insert(0, given);
        }
    }

    builder.mark_as_top(id, &overrides);
    builder.build(&overrides);

    let (probes, borrowed_inputs) = builder.add_question(probes, borrowed_inputs);

    TopModule {
        name: module.name,
        pin_probes: builder.take_pin_probes(),
        layout: builder.finish(),
        probes,
        borrowed_inputs,
    }
}

/// The second half. The circuits mean nothing if there is any error in `diagnostics`, old or new.
pub(crate) fn assemble(
    built: Built,
    request: &Request,
    diagnostics: &mut Diagnostics,
) -> Elaboration {
    let Built { modules, tops } = built;
    let circuits = assemble_circuits(&modules, &tops, request, diagnostics);

    // A module whose instance is misspelled looks like a top, and that error says enough.
    let needs_one_top = !request.accepts_many_tops || !request.parameters.is_empty();
    let is_misspelling =
        |found: &Diagnostic| matches!(found.code, Code::UnknownModule | Code::MisspelledKeyword);
    if tops.len() > 1 && needs_one_top && !diagnostics.iter().any(is_misspelling) {
        let names: Vec<_> = tops.iter().map(|top| top.name).collect();
        diagnostics.report(top::ambiguous(request.tree, &names));
    }

    Elaboration { circuits, modules }
}

/// Flattens each top module, and makes the checks that need the whole design.
fn assemble_circuits(
    modules: &ElaboratedModules,
    tops: &[TopModule],
    request: &Request,
    diagnostics: &mut Diagnostics,
) -> Vec<Circuit> {
    let ElaboratedModules { bodies, hierarchy } = modules;
    let mut circuits = Vec::new();
    let mut findings = NetFindings::default();
    let mut total_cells = 0;

    for top in tops {
        let body = &bodies[top.layout.index()];
        total_cells += body.flat_size.cells;
        if total_cells > request.limits.get(SizeLimit::Size) {
            let first_port = body.ports.list.first();
            let span = first_port.map_or(Span::NONE, |port| port.name.span);
            diagnostics.report(request.limits.exceeded(SizeLimit::Size, span));
            break;
        }

        let assembled =
            Assembler::new(request.context(), bodies, hierarchy, top).assemble(&mut findings);
        for cycle in &assembled.loops {
            diagnostics.report(describe_loop(cycle, hierarchy, top.layout));
        }
        diagnostics.extend(assembled.diagnostics);
        circuits.push(assembled.circuit);
    }

    check_nets(bodies, hierarchy, &findings, request.x_as, diagnostics);
    circuits
}
