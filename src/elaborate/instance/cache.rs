//! Builds each module when it is first instantiated, once for each set of parameter values.

use rustc_hash::FxHashMap;

use super::definitions::{Definitions, ModuleId};
use super::overrides::Overrides;
use crate::circuit::LayoutId;
use crate::diagnostic::Reported;
use crate::elaborate::body::FinishedModules;
use crate::elaborate::context::Context;
use crate::elaborate::module::ModuleBuilder;
use crate::elaborate::report::{Cost, Reporter};

use crate::syntax::Name;

/// The memory of a module's tables, however little is in them.
const MODULE_COST: Cost = Cost::steps(400);

/// The modules of a design: those that are defined, and those that have been built from them.
pub(crate) struct ModuleCache {
    pub definitions: Definitions,
    pub finished: FinishedModules,
    progress: FxHashMap<Specialisation, Progress>,
}

/// A module with values for its parameters.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Specialisation {
    module: ModuleId,
    overrides: Overrides,
}

/// How far a specialisation has got.
enum Progress {
    /// It is being built, so another instance of it is inside itself.
    Building,
    Finished(LayoutId),
}

impl ModuleCache {
    pub fn new(definitions: Definitions) -> Self {
        Self {
            definitions,
            finished: FinishedModules::default(),
            progress: FxHashMap::default(),
        }
    }

    /// For a top module, which is built without an instance.
    pub fn mark_in_progress(&mut self, module: ModuleId, overrides: &Overrides) {
        let overrides = overrides.clone();
        let key = Specialisation { module, overrides };
        self.progress.insert(key, Progress::Building);
    }

    /// The module with these parameter values, for an instance in the module that `parent` reports
    /// on. `used` is the module's name as it is written there.
    pub fn specialise(
        &mut self,
        context: Context,
        parent: &mut Reporter,
        module: ModuleId,
        overrides: Overrides,
        used: Name,
    ) -> Result<LayoutId, Reported> {
        let key = Specialisation { module, overrides };
        match self.progress.get(&key) {
            Some(&Progress::Finished(layout)) => Ok(layout),
            Some(Progress::Building) => {
                let error = parent.budget.instances.cycle(context.tree, used);
                Err(parent.report_even_if_partial(error))
            }
            None => self.build(context, parent, key, used),
        }
    }

    fn build(
        &mut self,
        context: Context,
        parent: &mut Reporter,
        key: Specialisation,
        used: Name,
    ) -> Result<LayoutId, Reported> {
        parent.spend(MODULE_COST, 0, used.span)?;
        parent.enter(used.span)?;
        parent.budget.instances.push(used);
        self.progress.insert(key.clone(), Progress::Building);

        let module = &context.tree.modules[key.module.index()];
        let is_black_box = self.definitions.is_black_box(module);
        let mut builder = ModuleBuilder::new(context, module, self, parent.for_module(module));
        if is_black_box {
            builder.build_black_box(&key.overrides);
        } else {
            builder.build(&key.overrides);
        }
        let layout = builder.finish();

        self.progress.insert(key, Progress::Finished(layout));
        parent.budget.instances.pop();
        parent.leave();
        Ok(layout)
    }
}
