//! Finds an instance's module, and gives it its parameter values.

use std::ops::Range;

use crate::circuit::{Bounds, Child};
use crate::diagnostic::{Code, Diagnostic, Reported};
use crate::elaborate::body::Other;
use crate::elaborate::design::{Elaborator, Overrides};
use crate::elaborate::module::ModuleBuilder;
use crate::support::names::Symbol;
use crate::support::text::{counted, quoted_list};
use crate::support::typo::{nearest, nearest_name};
use crate::syntax::{
    Connection, GateKind, Instance, Item, Module, Name, Parameter, Selector, verilog_identifier,
};

fn parameters(module: &Module) -> impl Iterator<Item = &Parameter> {
    module.items.iter().filter_map(|item| {
        if let Item::Parameter(parameter) = item {
            Some(&**parameter)
        } else {
            None
        }
    })
}

impl Elaborator<'_> {
    /// Checks that `name` is a parameter of the module that can be set.
    pub fn settable(&mut self, module: &Module, name: Name) -> Result<(), Reported> {
        let tree = self.tree;
        let (text, owner) = (tree.text(name), tree.text(module.name));
        let settable = || {
            parameters(module)
                .filter(|parameter| !parameter.kind.is_local)
                .map(|parameter| tree.text(parameter.name))
        };
        let diagnostic =
            match parameters(module).find(|parameter| parameter.name.symbol == name.symbol) {
                Some(parameter) if !parameter.kind.is_local => return Ok(()),
                _ if module.is_damaged || module.poisoned.contains(&name.symbol) => {
                    return Err(Reported);
                }
                Some(local) => Diagnostic::new(
                    Code::UnknownParameter,
                    format!("`{text}` is local to `{owner}`, and cannot be set"),
                )
                .label(name.span, "set here")
                .label(local.name.span, "declared as a `localparam` here")
                .help("declare it as a `parameter`"),
                None => Diagnostic::new(
                    Code::UnknownParameter,
                    format!("`{owner}` has no parameter `{text}`"),
                )
                .label(name.span, "set here")
                .label(
                    nearest(
                        text,
                        parameters(module).map(|other| (tree.text(other.name), other.name.span)),
                    )
                    .unwrap_or_default(),
                    "the module has this one",
                )
                .help(format!("its parameters are: {}", quoted_list(settable())))
                .suggest(name.span, nearest_name(text, settable())),
            };
        Err(self.report(diagnostic))
    }
}

impl ModuleBuilder<'_, '_> {
    /// Returns the new children: one, or one for each instance of an array.
    pub fn declare_instance(&mut self, instance: &Instance) -> Result<Range<usize>, Reported> {
        let children = self.add_children(instance);
        let meaning = children
            .clone()
            .map_or(Other::Faulty, |(children, bounds)| {
                Other::Instance(children.start, bounds)
            });
        self.declare(instance.name, meaning);
        children.map(|(children, _)| children)
    }

    fn add_children(
        &mut self,
        instance: &Instance,
    ) -> Result<(Range<usize>, Option<Bounds>), Reported> {
        let Some(&index) = self.design.modules.get(&instance.module.symbol) else {
            return Err(self.unknown_module(instance));
        };
        let module = &self.design.tree.modules[index];
        if instance.name.symbol == Symbol::NONE && !module.is_primitive {
            let name = self.text(module.name.symbol);
            let diagnostic = Diagnostic::new(
                Code::SyntaxError,
                format!("this instance of `{name}` has no name"),
            )
            .label(instance.module.span, "only a gate may go without one")
            .help(format!("name it, as in `{name} u1(...)`"));
            self.report(diagnostic.replace(instance.module.span.after(), " u1", false));
        }
        if module.has_unordered_ports
            && instance
                .connections
                .iter()
                .any(|connection| matches!(connection.to, Selector::Position))
        {
            let diagnostic = Diagnostic::new(
                Code::Unsupported,
                format!(
                    "the pins of `{}` have no fixed order",
                    self.text(module.name.symbol)
                ),
            );
            return Err(self.report(
                diagnostic
                    .label(instance.name.span, "connected by position")
                    .help("connect them by name, as in `.A(x)`"),
            ));
        }
        // After a primitive's name, `#` gives a delay.
        let overrides = if module.is_primitive {
            Vec::new()
        } else {
            self.overrides(module, &instance.overrides)?
        };
        let bounds = self.bounds(instance.range)?;
        let layout = self.design.specialise(index, overrides, instance.module)?;
        let (first, count) = (self.layout.children.len(), bounds.map_or(1, Bounds::width));
        self.spend(
            count * crate::elaborate::scope::declare::NAME_STEPS,
            0,
            instance.name.span,
        )?;
        self.layout
            .children
            .extend((0..count).map(|position| Child {
                name: instance.name.symbol,
                scope: self.scope,
                index: bounds.map(|bounds| bounds.index(position) as i32),
                layout,
                offset: 0,
                span: instance.name.span,
            }));
        self.body.bound.resize(first + count, 0..0);
        Ok((first..first + count, bounds))
    }

    fn overrides(&mut self, module: &Module, given: &[Connection]) -> Result<Overrides, Reported> {
        let mut overrides = Overrides::new();
        let mut in_order = parameters(module).filter(|parameter| !parameter.kind.is_local);
        self.check_one_style(given)?;
        for (position, connection) in given.iter().enumerate() {
            let name = match connection.to {
                Selector::Name(name) => self.design.settable(module, name).map(|()| name)?,
                _ => match in_order.next() {
                    Some(parameter) => parameter.name,
                    None if module.is_damaged || !module.poisoned.is_empty() => {
                        return Err(Reported);
                    }
                    None => {
                        let message = format!(
                            "`{}` has {}, but is given {}",
                            self.text(module.name.symbol),
                            counted(position, "parameter"),
                            given.len()
                        );
                        let diagnostic = Diagnostic::new(Code::UnknownParameter, message)
                            .label(connection.span, "no parameter is left for this");
                        return Err(self
                            .report(diagnostic.help("remove it; only a gate takes a delay here")));
                    }
                },
            };
            let sets_it = |other: &&Connection| matches!(other.to, Selector::Name(other) if other.symbol == name.symbol);
            if let Some(earlier) = given[..position].iter().find(sets_it) {
                return Err(self.connected_twice("parameter", name, connection.span, earlier.span));
            }
            if let Some(value) = connection.value {
                overrides.push((name.symbol, self.parameter_value(value, 0)?));
            }
        }
        Ok(overrides)
    }

    #[cold]
    fn unknown_module(&mut self, instance: &Instance) -> Reported {
        let (tree, used) = (self.design.tree, instance.module);
        // A module whose header could not be read may be the one that is meant.
        if self.design.modules.contains_key(&Symbol::NONE) {
            return Reported;
        }
        let name = self.text(used.symbol);
        let by_position = instance
            .connections
            .iter()
            .all(|connection| matches!(connection.to, Selector::Position));
        let gates = GateKind::ALL
            .map(GateKind::name)
            .into_iter()
            .filter(|_| by_position);
        let modules = tree
            .modules
            .iter()
            .filter(|module| module.name.symbol != self.module.name.symbol)
            .map(|module| tree.text(module.name));
        let near = if self.design.may_suggest() {
            nearest_name(name, modules.chain(gates.clone()))
        } else {
            None
        };
        let diagnostic = match near {
            Some(gate) if gates.clone().any(|name| name == gate) => Diagnostic::new(
                Code::MisspelledKeyword,
                format!("`{name}` is neither a gate nor a module"),
            )
            .label(used.span, "unknown")
            .suggest(used.span, near),
            _ => Diagnostic::new(Code::UnknownModule, format!("there is no module `{name}`"))
                .label(used.span, "not defined in any of the files")
                .help("add the file that defines it, or give a cell library with `--lib FILE`")
                .suggest(used.span, near.map(verilog_identifier)),
        };
        // A missing cell library would otherwise give one error for each instance.
        if self.design.missing.insert(used.symbol) {
            self.report(diagnostic)
        } else {
            Reported
        }
    }
}
