//! `defparam`, which sets a parameter by its path, as in `defparam alu.adder.WIDTH = 8;`.
//!
//! A path may only lead down. Its value is worked out where it is written, and it is then handed
//! from each scope to the block or instance that it names next, until only the parameter is left.

use rustc_hash::FxHashMap;

use super::overrides::{Overrides, check_settable};
use crate::circuit::ScopeId;
use crate::diagnostic::{Code, Diagnostic, Reported};
use crate::elaborate::lower::Lowerer;
use crate::elaborate::report::Cost;
use crate::elaborate::scope::Override;
use crate::source::Span;
use crate::support::names::Symbol;
use crate::support::typo::nearest_name;
use crate::syntax::{ExprId, ExprKind, Item, Module, Name, verilog_identifier};

/// A `defparam` on its way down.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Defparam {
    /// The blocks and instances that it has yet to enter, innermost first.
    path: Vec<PathStep>,
    given: Override,
    /// The whole path as it is written.
    span: Span,
}

/// One name of a path, with the index of a turn of a generate loop.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct PathStep {
    pub name: Symbol,
    pub index: Option<i64>,
}

impl Defparam {
    pub fn new(lowerer: &mut Lowerer, target: ExprId, value: ExprId) -> Result<Self, Reported> {
        let tree = lowerer.context.tree;
        let span = tree[target].span;
        let ExprKind::Member(mut rest, parameter) = tree[target].kind else {
            return Err(lowerer.report(not_a_path(span)));
        };

        let mut path = Vec::new();
        loop {
            let mut index = None;
            if let ExprKind::Index(base, expr) = tree[rest].kind {
                index = Some(lowerer.integer(expr, "the index of a block")?);
                rest = base;
            }

            match tree[rest].kind {
                ExprKind::Member(outer, name) => {
                    path.push(PathStep { name, index });
                    rest = outer;
                }
                ExprKind::Name { symbol, .. } => {
                    path.push(PathStep {
                        name: symbol,
                        index,
                    });
                    break;
                }
                _ => return Err(lowerer.report(not_a_path(span))),
            }
        }

        lowerer.spend(Cost::NAME, span)?;
        let given = Override::new(lowerer, parameter, value)?;
        Ok(Self { path, given, span })
    }

    /// Passes the first name of the path, for a caller that knows what that stands for.
    pub fn entered(mut self) -> Self {
        self.path.pop();
        self
    }
}

/// The defparams that have reached one scope, by the name that each is to enter next.
#[derive(Default)]
pub(crate) struct PendingDefparams(FxHashMap<PathStep, Vec<Defparam>>);

impl PendingDefparams {
    /// Those that are written among the scope's items, and then those that come from above.
    pub fn gather(lowerer: &mut Lowerer, items: &[Item], inherited: &[Defparam]) -> Self {
        let mut pending = Self::default();

        for item in items {
            if let &Item::Defparam { target, value } = item
                && let Ok(mut defparam) = Defparam::new(lowerer, target, value)
            {
                if starts_with_own_module(lowerer, &defparam, items) {
                    defparam = defparam.entered();
                }
                pending.add(lowerer, defparam);
            }
        }
        for defparam in inherited {
            pending.add(lowerer, defparam.clone());
        }

        pending
    }

    fn add(&mut self, lowerer: &mut Lowerer, mut defparam: Defparam) {
        match defparam.path.pop() {
            Some(step) => self.0.entry(step).or_default().push(defparam),
            None => {
                lowerer.report(not_a_path(defparam.span));
            }
        }
    }

    /// Those that enter this block or instance.
    #[inline]
    pub fn take(&mut self, name: Symbol, index: Option<i64>) -> Vec<Defparam> {
        if self.0.is_empty() {
            return Vec::new();
        }
        self.0.remove(&PathStep { name, index }).unwrap_or_default()
    }

    /// Reports those that nothing in the scope has taken.
    pub fn report_strays(self, lowerer: &mut Lowerer) {
        let mut strays: Vec<_> = self.0.into_iter().collect();
        strays.sort_by_key(|(_, defparams)| defparams[0].span);

        for (step, defparams) in strays {
            if !lowerer.reporter.is_poisoned(step.name) {
                let error = no_such_instance(lowerer, step, defparams[0].span);
                lowerer.report(error);
            }
        }
    }
}

/// A path may start with the name of the module that it stands in, unless an instance has that.
fn starts_with_own_module(lowerer: &Lowerer, defparam: &Defparam, items: &[Item]) -> bool {
    let name = lowerer.scopes.module.name.symbol;

    lowerer.scope == ScopeId::MODULE
        && defparam.path.last() == Some(&PathStep { name, index: None })
        && !instance_names(items).any(|instance| instance == name)
}

pub(super) fn instance_names(items: &[Item]) -> impl Iterator<Item = Symbol> {
    items.iter().filter_map(|item| match item {
        Item::Instance(instance) => Some(instance.name.symbol),
        _ => None,
    })
}

/// Adds the defparams that have entered an instance to its overrides. They count over its own
/// list, and a later one over an earlier. A `module` that is not known may have any parameter.
pub(crate) fn apply_defparams(
    lowerer: &mut Lowerer,
    overrides: &mut Overrides,
    defparams: Vec<Defparam>,
    module: Option<&Module>,
) -> Result<(), Reported> {
    let (direct, deeper): (Vec<_>, _) = defparams
        .into_iter()
        .partition(|defparam| defparam.path.is_empty());
    overrides.defparams = deeper;

    let mut latest: FxHashMap<Symbol, &Defparam> = FxHashMap::default();
    for defparam in direct.iter().rev() {
        let symbol = defparam.given.parameter;
        if let Some(module) = module {
            let name = Name {
                symbol,
                span: defparam.span,
            };
            check_settable(lowerer.context, lowerer.reporter, module, name)?;
        }

        if let Some(later) = latest.get(&symbol) {
            if later.given.value != defparam.given.value {
                lowerer.report(set_twice(defparam.span, later.span));
            }
            continue;
        }
        latest.insert(symbol, defparam);
        overrides.parameters.insert(0, defparam.given.clone());
    }
    Ok(())
}

#[cold]
fn not_a_path(span: Span) -> Diagnostic {
    Diagnostic::new(
        Code::Unsupported,
        "a `defparam` must name a parameter of an instance",
    )
    .label(span, "this leads into no instance")
    .help("write it as in `defparam u1.WIDTH = 8;`, or change the parameter's own declaration")
}

#[cold]
fn no_such_instance(lowerer: &mut Lowerer, step: PathStep, span: Span) -> Diagnostic {
    let context = lowerer.context;
    let name = context.text(step.name);
    let instances = || instance_names(lowerer.scopes.items(lowerer.scope));

    if step.index.is_some() && instances().any(|instance| instance == step.name) {
        let message = format!("a `defparam` cannot pick one of the instances `{name}`");
        return Diagnostic::new(Code::Unsupported, message)
            .label(span, "an array of instances has one set of parameters")
            .help("write that instance by itself, outside the array");
    }

    let mut help = "a `defparam` must stand in the module or block that holds the instance, or \
                    above it"
        .to_owned();
    if lowerer.reporter.budget.may_suggest()
        && let Some(similar) = nearest_name(name, instances().map(|symbol| context.text(symbol)))
    {
        help = format!("did you mean `{}`?", verilog_identifier(similar));
    }

    let message = format!("there is no instance or block `{name}` for this `defparam`");
    Diagnostic::new(Code::UnknownParameter, message)
        .label(span, "this path leads nowhere")
        .help(help)
}

#[cold]
fn set_twice(overruled: Span, taken: Span) -> Diagnostic {
    Diagnostic::new(
        Code::ToolDependent,
        "two `defparam`s give this parameter different values",
    )
    .label(taken, "gatesat takes this one")
    .label(overruled, "other tools may take this one")
    .help("remove one of them")
}
