//! The instances that are being elaborated, kept to explain a module that contains itself.

use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::{Name, Tree};

const MOST_STEPS_SHOWN: usize = 8;

/// The path from the top module to the module in hand.
#[derive(Default)]
pub(crate) struct InstanceStack {
    /// Outermost first, each by its module's name as it is written at the instance.
    modules: Vec<Name>,
}

impl InstanceStack {
    pub fn start_at(&mut self, top: Name) {
        self.modules = vec![top];
    }

    pub fn top(&self) -> Option<Name> {
        self.modules.first().copied()
    }

    pub fn push(&mut self, module: Name) {
        self.modules.push(module);
    }

    pub fn pop(&mut self) {
        self.modules.pop();
    }

    /// The error for an instance of a module that is on the stack already.
    pub fn cycle(&self, tree: &Tree, used: Name) -> Diagnostic {
        let outer = self
            .modules
            .iter()
            .rposition(|module| module.symbol == used.symbol);
        let between = &self.modules[outer.map_or(0, |outer| outer + 1)..];

        let mut error = contains_itself(tree, used);
        for &step in between.iter().take(MOST_STEPS_SHOWN) {
            error = error.label(step.span, format!("by way of `{}`", tree.text(step)));
        }
        error
    }

    /// The error for the innermost instance, if it is directly inside its own module.
    ///
    /// With new parameter values at each level, such recursion shows only at the depth limit.
    pub(super) fn direct_recursion(&self, tree: &Tree) -> Option<Diagnostic> {
        match self.modules[..] {
            [.., outer, inner] if outer.symbol == inner.symbol => {
                Some(contains_itself(tree, inner))
            }
            _ => None,
        }
    }
}

fn contains_itself(tree: &Tree, used: Name) -> Diagnostic {
    let name = tree.text(used);
    let message = format!("module `{name}` contains itself");
    Diagnostic::new(Code::RecursiveModule, message)
        .label(
            used.span,
            format!("an instance of `{name}`, inside `{name}`"),
        )
        .help(
            "instantiate another module here, or end the recursion with a generate `if` on a \
             parameter",
        )
}
