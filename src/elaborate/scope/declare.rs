//! The first pass over a scope: parameters, nets and the names of gates and instances.

use crate::circuit::{Bounds, Net, ScopeId};
use crate::diagnostic::{Code, Diagnostic, Reported};
use crate::elaborate::body::{Constant, Entity, NetFacts, Other};
use crate::elaborate::cells::builder::{Bit, Bits, Cell, resized};
use crate::elaborate::design::Overrides;
use crate::elaborate::module::ModuleBuilder;
use crate::elaborate::scope::entities::Entities;
use crate::source::Span;
use crate::support::names::Symbol;
use crate::syntax::{
    Declaration, Declarator, Direction, ExprId, ExprKind, Item, Logic, Name, NetKind, Parameter,
    Range,
};

/// A name costs as much memory as this many steps are allowed to.
pub(in crate::elaborate) const NAME_STEPS: usize = 28;

impl ModuleBuilder<'_, '_> {
    pub fn declare_scope(&mut self, overrides: &Overrides) {
        let items = self.scopes[self.scope.index()].items;
        let names = items.iter().map(|item| {
            if let Item::Declaration(declaration) = item {
                declaration.nets.len()
            } else {
                1
            }
        });
        if self.scope == ScopeId::MODULE {
            self.body.entities = Entities::sized(names.sum(), self.design.tree.names.len());
        }
        for item in items {
            if let Item::Parameter(parameter) = item {
                let given = overrides
                    .iter()
                    .find(|(name, _)| *name == parameter.name.symbol);
                let meaning = self
                    .parameter(parameter, given.map(|(_, value)| value))
                    .unwrap_or(Other::Faulty);
                self.declare(parameter.name, meaning);
            }
        }
        for item in items {
            match item {
                Item::Declaration(declaration) => self.declare_nets(declaration),
                &Item::Genvar(name) => self.declare(name, Other::Genvar),
                _ => {}
            }
        }
        let mut constructs = 0;
        for item in items {
            match item {
                Item::Gate(gate) => self.declare(gate.name, Other::Gate),
                Item::Instance(instance) => {
                    let children = self.declare_instance(instance).ok();
                    self.scopes[self.scope.index()].children.push(children);
                }
                Item::Generate(generate) => {
                    constructs += 1;
                    self.body.is_partial |= self.generate(generate, constructs).is_err();
                }
                _ => {}
            }
            if self.design.is_exhausted {
                return;
            }
        }
    }

    /// Does nothing for a gate or instance without a name.
    pub fn declare(&mut self, name: Name, meaning: Other) {
        if name.symbol == Symbol::NONE || self.spend(NAME_STEPS, 0, name.span).is_err() {
            return;
        }
        if let Some(earlier) = self.body.entities.get(self.scope, name.symbol) {
            self.duplicate(name, earlier);
            return;
        }
        self.body.entities.insert(
            self.scope,
            name.symbol,
            Entity::Other(self.body.others.len() as u32),
        );
        self.body.others.push((meaning, name.span));
    }

    /// `None` for a real number, or one with an `x` in it.
    pub fn parameter_value(
        &mut self,
        expr: ExprId,
        width: usize,
    ) -> Result<Option<Constant>, Reported> {
        let tree = self.design.tree;
        let is_unusable = match tree[expr].kind {
            ExprKind::Real => true,
            ExprKind::Literal(literal) => tree[literal]
                .digits
                .iter()
                .chain([&tree[literal].fill])
                .any(|&digit| digit == Logic::Unknown),
            ExprKind::Name { symbol, .. } => matches!(self.other(symbol), Some(Other::Unusable)),
            _ => false,
        };
        if is_unusable {
            Ok(None)
        } else {
            self.constant(expr, width, "a parameter's value").map(Some)
        }
    }

    fn parameter(
        &mut self,
        parameter: &Parameter,
        given: Option<&Option<Constant>>,
    ) -> Result<Other, Reported> {
        let kind = parameter.kind;
        let bounds = if kind.is_integer {
            Some(Bounds::down_from(32))
        } else {
            self.bounds(kind.range)?
        };
        let value = match given {
            _ if kind.is_real => None,
            Some(value) => value.clone(),
            None => self.parameter_value(parameter.value, bounds.map_or(0, Bounds::width))?,
        };
        let Some(Constant { bits, signed }) = value else {
            return Ok(Other::Unusable);
        };
        Ok(match bounds {
            Some(bounds) => Other::Constant(
                Constant {
                    bits: resized(bits, bounds.width(), signed),
                    signed: kind.signed,
                },
                bounds,
            ),
            None => {
                let bounds = Bounds::down_from(bits.len());
                Other::Constant(
                    Constant {
                        bits,
                        signed: signed || kind.signed,
                    },
                    bounds,
                )
            }
        })
    }

    pub fn bounds(&mut self, range: Option<Range>) -> Result<Option<Bounds>, Reported> {
        let Some(Range { msb, lsb }) = range else {
            return Ok(None);
        };
        let span = self.design.tree[msb].span.to(self.design.tree[lsb].span);
        let (msb, lsb) = (self.integer(msb, "a range")?, self.integer(lsb, "a range")?);
        self.check_width(
            usize::try_from(msb.abs_diff(lsb))
                .unwrap_or(usize::MAX)
                .saturating_add(1),
            span,
        )?;
        let (Ok(msb), Ok(lsb)) = (msb.try_into(), lsb.try_into()) else {
            let diagnostic = Diagnostic::new(
                Code::BadExpression,
                "the bounds of a range must fit in 32 bits",
            );
            return Err(self.report(
                diagnostic
                    .label(span, "too large")
                    .help("number the bits from 0"),
            ));
        };
        Ok(Some(Bounds { msb, lsb }))
    }

    fn declare_nets(&mut self, declaration: &Declaration) {
        let bounds = self.bounds(declaration.range);
        let mut has_failed = false;
        for declarator in &declaration.nets {
            // A line that is written twice is one mistake, however many names it has.
            let is_repeat = has_failed
                && self
                    .body
                    .entities
                    .get(self.scope, declarator.name.symbol)
                    .is_some();
            if is_repeat
                || bounds
                    .and_then(|bounds| self.declare_net(declaration, declarator, bounds))
                    .is_err()
            {
                has_failed = true;
                self.poisoned.insert(declarator.name.symbol);
                if self
                    .body
                    .entities
                    .get(self.scope, declarator.name.symbol)
                    .is_none()
                {
                    self.declare(declarator.name, Other::Faulty);
                }
            }
        }
    }

    fn declare_net(
        &mut self,
        declaration: &Declaration,
        declarator: &Declarator,
        bounds: Option<Bounds>,
    ) -> Result<(), Reported> {
        let name = declarator.name;
        let mut dimensions = Vec::new();
        for pair in self.design.tree[declarator.dimensions].chunks(2) {
            dimensions.extend(self.bounds(Some(Range {
                msb: pair[0],
                lsb: pair[1],
            }))?);
        }
        if let (Some(_), Some(first)) = (declaration.direction, dimensions.first()) {
            let text = self.text(name.symbol);
            let diagnostic = Diagnostic::new(
                Code::Unsupported,
                format!("port `{text}` is declared as an array"),
            )
            .label(name.span, "a range after the name makes an array")
            .help(format!(
                "for a vector, put the range first: `{first} {text}`"
            ));
            return Err(self.report(diagnostic));
        }
        let Declaration {
            direction,
            signed,
            kind,
            ..
        } = *declaration;
        let facts = NetFacts {
            direction,
            signed,
            kind,
            has_kind: direction.is_none(),
            ..NetFacts::default()
        };
        match self.body.entities.get(self.scope, name.symbol) {
            None => self.add_net(name, bounds, dimensions.into(), facts),
            Some(Entity::Net(earlier)) if dimensions.is_empty() => {
                self.redeclare(name, earlier as usize, bounds, facts)
            }
            Some(earlier) => Err(self.duplicate(name, earlier)),
        }
    }

    /// A port may be declared once for its direction and once as a net.
    fn redeclare(
        &mut self,
        name: Name,
        index: usize,
        bounds: Option<Bounds>,
        new: NetFacts,
    ) -> Result<(), Reported> {
        let (net, facts) = (&self.layout.nets[index], &mut self.body.facts[index]);
        if facts.has_kind && new.has_kind
            || facts.direction.is_some() && new.direction.is_some()
            || !net.dimensions.is_empty()
        {
            return Err(self.duplicate(name, Entity::Net(index as u32)));
        }
        *facts = NetFacts {
            direction: facts.direction.or(new.direction),
            signed: facts.signed || new.signed,
            kind: facts.kind.or(new.kind),
            has_kind: true,
            ..*facts
        };
        if net.bounds == bounds {
            return Ok(());
        }
        let shape = |bounds: Option<Bounds>| {
            bounds.map_or("a single bit".into(), |bounds| format!("`{bounds}`"))
        };
        let diagnostic = Diagnostic::new(
            Code::DuplicateName,
            format!(
                "`{}` is declared with two different ranges",
                self.text(name.symbol)
            ),
        )
        .label(name.span, format!("here it is {}", shape(bounds)))
        .label(net.span, format!("here it is {}", shape(net.bounds)))
        .help("write the same range in both places");
        Err(self.report(diagnostic))
    }

    fn add_net(
        &mut self,
        name: Name,
        bounds: Option<Bounds>,
        dimensions: Box<[Bounds]>,
        facts: NetFacts,
    ) -> Result<(), Reported> {
        let count = dimensions
            .iter()
            .chain(&bounds)
            .fold(1_usize, |count, bounds| {
                count.saturating_mul(bounds.width())
            });
        self.spend(NAME_STEPS, count, name.span)?;
        let first = self.cells.cells.len();
        self.cells.cells.resize(first + count, Cell::Open);
        self.cells.spans.resize(first + count, Span::NONE);
        self.body.entities.insert(
            self.scope,
            name.symbol,
            Entity::Net(self.layout.nets.len() as u32),
        );
        self.layout.nets.push(Net {
            name: name.symbol,
            scope: self.scope,
            first: first as u32,
            bounds,
            dimensions,
            span: name.span,
        });
        self.body.facts.push(facts);
        Ok(())
    }

    pub fn wire_declaration(&mut self, declaration: &Declaration) -> Result<(), Reported> {
        let mut outcome = Ok(());
        for &Declarator { name, value, .. } in &declaration.nets {
            // A variable's initial value is only one of the states that are covered.
            let value =
                value.filter(|_| !matches!(declaration.kind, Some(NetKind::Reg | NetKind::Logic)));
            let supply = if let Some(NetKind::Supply(level)) = declaration.kind {
                Some(level)
            } else {
                None
            };
            if value.is_none() && supply.is_none() {
                continue;
            }
            let Some(Entity::Net(net)) = self.find(name.symbol) else {
                continue;
            };
            let bits: Bits = self.layout.nets[net as usize]
                .cells()
                .map(Bit::new)
                .collect();
            if let Some(level) =
                supply.filter(|_| self.body.facts[net as usize].direction != Some(Direction::Input))
            {
                self.drive(&bits, &Bits::from_elem(level.into(), bits.len()), name.span);
                self.body.facts[net as usize].is_read = true;
            }
            if value.is_some_and(|value| self.assign_bits(&bits, name.span, value).is_err()) {
                self.poisoned.insert(name.symbol);
                outcome = Err(Reported);
            }
        }
        outcome
    }

    pub fn enclosing(&self) -> impl Iterator<Item = ScopeId> {
        std::iter::successors(Some(self.scope), |scope| {
            self.layout.scopes[scope.index()].parent
        })
    }

    /// The bit, if the expression is only the name of a one-bit net, as nearly all in a netlist are.
    #[inline]
    pub fn scalar(&self, expr: ExprId) -> Option<(usize, Bit)> {
        let ExprKind::Name { symbol, .. } = self.design.tree[expr].kind else {
            return None;
        };
        let Entity::Net(index) = self.find(symbol)? else {
            return None;
        };
        let net = &self.layout.nets[index as usize];
        (net.bounds.is_none() && net.dimensions.is_empty())
            .then_some((index as usize, Bit::new(net.first as usize)))
    }

    #[inline]
    pub fn find(&self, symbol: Symbol) -> Option<Entity> {
        self.enclosing()
            .find_map(|scope| self.body.entities.get(scope, symbol))
    }

    pub fn other(&self, symbol: Symbol) -> Option<&Other> {
        if let Entity::Other(other) = self.find(symbol)? {
            Some(&self.body.others[other as usize].0)
        } else {
            None
        }
    }

    /// Declares the implicit nets of the enclosing scopes. Most netlists have none, so this waits
    /// until a name is missing.
    pub fn sweep(&mut self) {
        let (inner, tree) = (self.scope, self.design.tree);
        let scopes: Vec<_> = self.enclosing().collect();
        for scope in scopes.into_iter().rev() {
            self.scope = scope;
            if std::mem::replace(&mut self.scopes[scope.index()].is_swept, true) {
                continue;
            }
            for item in self.scopes[scope.index()].items {
                let places = match *item {
                    Item::Assign { target, .. } => vec![target],
                    Item::Gate(_) | Item::Instance(_) => tree.wiring(item),
                    _ => continue,
                };
                for part in places.into_iter().flat_map(|place| tree.parts(place)) {
                    if let ExprKind::Name {
                        symbol,
                        may_declare: true,
                    } = tree[part].kind
                        && self.find(symbol).is_none()
                        && !self.poisoned.contains(&symbol)
                    {
                        let facts = NetFacts {
                            is_implicit: true,
                            has_kind: true,
                            ..NetFacts::default()
                        };
                        let _ = self.add_net(
                            Name {
                                symbol,
                                span: tree[part].span,
                            },
                            None,
                            Box::default(),
                            facts,
                        );
                    }
                }
            }
        }
        self.scope = inner;
    }
}
