//! The first pass over a module, which declares every name and unfolds the hierarchy.
//!
//! It opens a scope for each generate block, and has the module of each instance built. Both
//! recurse, as deep as the depth limit allows.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::declare::Declarer;
use super::generate::{
    Expansion, block_label, check_loop, endless_loop, expand, genvar_constant, genvar_value, holds,
};
use super::nets::declare_nets;
use super::parameters::{Override, declare_parameter};
use super::scopes::{ItemSite, Mode, Scopes};
use super::symbols::ObjectKind;
use crate::circuit::{Bounds, Child, ScopeId};
use crate::diagnostic::Reported;
use crate::elaborate::cells::Cells;
use crate::elaborate::context::Context;
use crate::elaborate::instance::{
    Defparam, ModuleCache, ModuleId, Overrides, PendingDefparams, UndefinedInstance,
    apply_defparams, check_instance, instance_overrides, undeclared_parameters,
};
use crate::elaborate::lint::refuse_unsupported;
use crate::elaborate::lower::Lowerer;
use crate::elaborate::report::{Cost, Reporter};
use crate::syntax::{Block, ExprId, ExprKind, Function, Generate, Instance, Item, Loop, Name};

const STEPS_PER_BLOCK: usize = 200;
const STEPS_PER_ITEM: usize = 8;

/// Walks the items of a module, and of the generate blocks in it, to declare their names.
pub(crate) struct DeclarationPass<'a, 'm> {
    pub context: Context<'m>,
    pub scopes: &'a mut Scopes<'m>,
    pub cells: &'a mut Cells,
    pub reporter: &'a mut Reporter<'m>,
    /// Builds the modules that are instantiated.
    pub cache: &'a mut ModuleCache,
}

/// The children that one instance statement adds to the layout.
struct NewChildren {
    positions: Range<usize>,
    /// The range of an array of instances.
    bounds: Option<Bounds>,
}

/// A generate loop that is being unrolled.
struct Unrolling<'d, 'm> {
    header: Loop,
    body: &'m Block,
    label: String,
    /// Where the loop stands.
    outer: ItemSite,
    /// The block of each turn so far, by the value of the genvar.
    turns: FxHashMap<i64, ScopeId>,
    /// Those of the scope that the loop stands in.
    defparams: &'d mut PendingDefparams,
}

/// A genvar as one turn of its loop sees it.
struct Genvar {
    name: Name,
    value: i64,
}

impl<'m> DeclarationPass<'_, 'm> {
    /// Parameters come first and nets second, so that either may be used above its declaration.
    pub fn declare_scope(&mut self, scope: ScopeId, overrides: &Overrides) {
        let items = self.scopes.items(scope);
        let mut lowerer = self.lowerer(scope);
        declare_values(&mut lowerer, items, &overrides.parameters);
        let mut defparams = PendingDefparams::gather(&mut lowerer, items, &overrides.defparams);

        let mut generate_count = 0;
        for (position, item) in items.iter().enumerate() {
            match item {
                Item::Gate(gate) => self.declarer(scope).declare(gate.name, ObjectKind::Gate),
                Item::Instance(instance) => {
                    let defparams = defparams.take(instance.name.symbol, None);
                    self.declare_instance(scope, instance, defparams);
                }
                Item::Generate(generate) => {
                    generate_count += 1;
                    let site = ItemSite { scope, position };
                    if self
                        .generate(site, generate, generate_count, &mut defparams)
                        .is_err()
                    {
                        self.reporter.mark_partial();
                    }
                }
                _ => {}
            }
            if self.reporter.budget.is_exhausted() {
                return;
            }
        }

        defparams.report_strays(&mut self.lowerer(scope));
    }

    fn declare_instance(
        &mut self,
        scope: ScopeId,
        instance: &'m Instance,
        defparams: Vec<Defparam>,
    ) {
        let Some(module) = self.cache.definitions.get(instance.module.symbol) else {
            self.declare_undefined(scope, instance, defparams);
            return;
        };

        let children = self.add_children(scope, instance, module, defparams);
        let kind = match &children {
            Ok(children) => ObjectKind::Instance {
                first_child: children.positions.start,
                bounds: children.bounds,
            },
            Err(Reported) => ObjectKind::Faulty,
        };
        self.declarer(scope).declare(instance.name, kind);

        let positions = children.map(|children| children.positions);
        self.scopes.push_instance(scope, positions);
    }

    #[cold]
    fn declare_undefined(
        &mut self,
        scope: ScopeId,
        instance: &'m Instance,
        defparams: Vec<Defparam>,
    ) {
        let mut parameters = Vec::new();
        if self
            .cache
            .definitions
            .is_chosen_black_box(instance.module.symbol)
        {
            let given = undeclared_parameters(&mut self.lowerer(scope), instance, defparams);
            parameters = given.unwrap_or_default();
        }

        self.declarer(scope)
            .declare(instance.name, ObjectKind::Undefined);
        self.scopes.push_instance(scope, Ok(0..0));
        self.scopes.undefined.push(UndefinedInstance {
            instance,
            scope,
            parameters,
        });
    }

    /// Has the instance's module built, and adds one child, or one for each instance of an array.
    fn add_children(
        &mut self,
        scope: ScopeId,
        instance: &Instance,
        id: ModuleId,
        defparams: Vec<Defparam>,
    ) -> Result<NewChildren, Reported> {
        let context = self.context;
        let module = &context.tree.modules[id.index()];
        check_instance(context, self.reporter, instance, module)?;

        let mut lowerer = self.lowerer(scope);
        let mut overrides = instance_overrides(&mut lowerer, instance, module)?;
        apply_defparams(&mut lowerer, &mut overrides, defparams, Some(module))?;
        let bounds = lowerer.optional_bounds(instance.range)?;
        let layout =
            self.cache
                .specialise(context, self.reporter, id, overrides, instance.module)?;

        let count = bounds.map_or(1, Bounds::width);
        let cost = Cost::steps(count * Cost::NAME.steps);
        self.reporter
            .spend(cost, self.cells.len(), instance.name.span)?;

        let children = &mut self.scopes.layout.children;
        let first = children.len();
        children.extend((0..count).map(|position| Child {
            name: instance.name.symbol,
            scope,
            index: bounds.map(|bounds| bounds.index(position) as i32),
            layout,
            offset: 0,
            span: instance.name.span,
        }));
        Ok(NewChildren {
            positions: first..first + count,
            bounds,
        })
    }

    /// `number` counts the generate constructs of the scope, and names a block that has no label.
    fn generate(
        &mut self,
        site: ItemSite,
        generate: &'m Generate,
        number: usize,
        defparams: &mut PendingDefparams,
    ) -> Result<(), Reported> {
        let scope = site.scope;
        match expand(&mut self.lowerer(scope), generate)? {
            Expansion::Nothing => Ok(()),
            Expansion::Block(block) => {
                let label = block_label(self.context, block, number);
                let inner = self.open_block(site, block, label, None, defparams)?;
                if let Some(name) = block.label {
                    self.declarer(scope).declare(name, ObjectKind::Block(inner));
                }
                Ok(())
            }
            Expansion::Loop { header, body } => self.declare_loop(Unrolling {
                header,
                body,
                label: block_label(self.context, body, number),
                outer: site,
                turns: FxHashMap::default(),
                defparams,
            }),
        }
    }

    /// Makes a scope for the block, and declares all that is in it.
    fn open_block(
        &mut self,
        parent: ItemSite,
        block: &'m Block,
        label: String,
        genvar: Option<Genvar>,
        defparams: &mut PendingDefparams,
    ) -> Result<ScopeId, Reported> {
        let cost = Cost::steps(STEPS_PER_BLOCK + block.items.len() * STEPS_PER_ITEM);
        self.reporter.spend(cost, self.cells.len(), block.span)?;
        self.reporter.enter(block.span)?;

        let mut overrides = Overrides::default();
        if let Some(label) = block.label {
            let turn = genvar.as_ref().map(|genvar| genvar.value);
            overrides.defparams = defparams.take(label.symbol, turn);
        }

        let scope = self.scopes.add_scope(parent, label, &block.items);
        if let Some(Genvar { name, value }) = genvar {
            self.declarer(scope).declare(name, genvar_constant(value));
        }
        refuse_unsupported(
            self.context,
            self.reporter,
            self.scopes.module,
            &block.items,
        );
        self.declare_scope(scope, &overrides);

        self.reporter.leave();
        Ok(scope)
    }

    fn declare_loop(&mut self, mut unrolling: Unrolling<'_, 'm>) -> Result<(), Reported> {
        let mut lowerer = self.lowerer(unrolling.outer.scope);
        check_loop(&mut lowerer, unrolling.header, unrolling.body)?;
        let start = genvar_value(&mut lowerer, unrolling.header.start)?;

        // The label is declared even if a turn fails, with the turns that came before it.
        let outcome = self.unroll(&mut unrolling, start);
        if let Some(name) = unrolling.body.label {
            let kind = ObjectKind::Loop(unrolling.turns);
            self.declarer(unrolling.outer.scope).declare(name, kind);
        }
        outcome
    }

    /// Opens the loop's block once for each value of its genvar.
    fn unroll(&mut self, unrolling: &mut Unrolling<'_, 'm>, start: i64) -> Result<(), Reported> {
        let header = unrolling.header;
        let name = header.variable;

        // The header sees the genvar in a scope of its own, where its value changes at each turn.
        let header_scope = self.scopes.add_scope(unrolling.outer, String::new(), &[]);
        self.declarer(header_scope)
            .declare(name, ObjectKind::Genvar);
        if self.reporter.budget.is_exhausted() {
            return Err(Reported);
        }
        let object_count = self.scopes.symbols.objects.len();
        let genvar_slot = object_count.checked_sub(1).ok_or(Reported)?;

        let mut value = start;
        loop {
            self.scopes.symbols.objects[genvar_slot].kind = genvar_constant(value);
            if !holds(&mut self.lowerer(header_scope), header.condition)? {
                return Ok(());
            }
            if unrolling.turns.contains_key(&value) {
                let error = endless_loop(self.context, header, value);
                return Err(self.reporter.report(error));
            }
            self.reporter.iterate(self.context.span(header.condition))?;

            let label = format!("{}[{value}]", unrolling.label);
            let genvar = Some(Genvar { name, value });
            let block = self.open_block(
                unrolling.outer,
                unrolling.body,
                label,
                genvar,
                unrolling.defparams,
            )?;
            unrolling.turns.insert(value, block);

            value = genvar_value(&mut self.lowerer(header_scope), header.next)?;
        }
    }

    #[inline]
    fn declarer(&mut self, scope: ScopeId) -> Declarer<'_, 'm> {
        Declarer {
            context: self.context,
            scopes: self.scopes,
            cells: self.cells,
            reporter: self.reporter,
            scope,
        }
    }

    fn lowerer(&mut self, scope: ScopeId) -> Lowerer<'_, 'm> {
        Lowerer {
            context: self.context,
            scopes: self.scopes,
            cells: self.cells,
            reporter: self.reporter,
            finished: &self.cache.finished,
            scope,
            mode: Mode::Wiring,
        }
    }
}

/// Declares the names that expressions can use: first the subroutines, then the parameters, and then
/// the nets and genvars.
pub(super) fn declare_values(lowerer: &mut Lowerer, items: &[Item], overrides: &[Override]) {
    let tree = lowerer.context.tree;
    declare_subroutines(lowerer, items);

    let mut undeclared = 0;
    for (position, item) in items.iter().enumerate() {
        let Item::Parameter(parameter) = item else {
            continue;
        };

        // `$bits` may ask about a net above it.
        let is_bits = |term: ExprId| matches!(tree[term].kind, ExprKind::Call(Function::Bits, _));
        if tree.terms(vec![parameter.value]).any(is_bits) {
            declare_nets_and_genvars(lowerer, &items[undeclared..position]);
            undeclared = position;
        }
        declare_parameter(lowerer, parameter, overrides);
    }

    declare_nets_and_genvars(lowerer, &items[undeclared..]);
}

pub(crate) fn declare_subroutines(lowerer: &mut Lowerer, items: &[Item]) {
    for item in items {
        if let &Item::Subroutine(id) = item {
            let name = lowerer.context.tree[id].name;
            lowerer.declarer().declare(name, ObjectKind::Subroutine(id));
        }
    }
}

fn declare_nets_and_genvars(lowerer: &mut Lowerer, items: &[Item]) {
    for item in items {
        match item {
            Item::Declaration(declaration) => declare_nets(lowerer, declaration),
            &Item::Genvar(name) => lowerer.declarer().declare(name, ObjectKind::Genvar),
            _ => {}
        }
    }
}
