//! Reads or drives what a name stands for, with its dotted path and its selects.

use std::collections::BTreeMap;
use std::ops::Range;

use smallvec::SmallVec;

use super::literal::digit_bits;
use super::lowerer::Lowerer;
use super::select::Access;
use super::selection::{Selection, Source};
use super::terms::Operand;
use crate::circuit::{Bounds, split_index};
use crate::diagnostic::{Code, Diagnostic, Reported};
use crate::elaborate::cells::{Bit, Bits, Cell};
use crate::elaborate::context::Context;
use crate::elaborate::lower::process::read_variable;
use crate::elaborate::report::Cost;
use crate::elaborate::scope::{
    Entity, GENERATE_CASE, GENERATE_CONDITION, Mode, NetId, ObjectId, ObjectKind, Place, Scalar,
    UnknownName,
};
use crate::source::Span;
use crate::syntax::{ExprId, ExprKind, Name, Tree};

/// A reference such as `stage[2].sum[3:0]`, while it is being followed.
pub(super) struct Path {
    /// The name that has been reached.
    pub name: Name,
    /// Where that name is to be found.
    pub place: Place,
    /// The indices, slices and members that follow it. The next to apply is the last.
    pub suffixes: SmallVec<[ExprId; 2]>,
}

impl Path {
    /// The path at its first name, or `None` if it does not start with a name.
    #[inline]
    pub fn start(tree: &Tree, mut expr: ExprId, place: Place) -> Option<Self> {
        let mut suffixes = SmallVec::new();
        loop {
            match tree[expr].kind {
                ExprKind::Index(base, _)
                | ExprKind::Slice { base, .. }
                | ExprKind::Member(base, _) => {
                    suffixes.push(expr);
                    expr = base;
                }
                ExprKind::Name { symbol, .. } => {
                    let span = tree[expr].span;
                    return Some(Self {
                        name: Name { symbol, span },
                        place,
                        suffixes,
                    });
                }
                _ => return None,
            }
        }
    }
}

/// Reading and driving.
impl Lowerer<'_, '_> {
    /// The net, if the expression is only the name of a scalar.
    #[inline]
    pub fn scalar(&self, expr: ExprId) -> Option<Scalar> {
        self.scopes
            .find_scalar(self.scope, &self.context.tree[expr].kind)
    }

    /// The value of a name with its selects.
    pub(super) fn read(&mut self, expr: ExprId) -> Result<Operand, Reported> {
        let selection = self.resolve(expr, Access::Read)?;
        let bits = self.read_source(selection.source, self.context.span(expr));
        Ok(Operand::new(bits, selection.signed))
    }

    pub(super) fn read_source(&mut self, source: Source, span: Span) -> Bits {
        match source {
            Source::Bits(bits) => bits,
            Source::Net { net, cells } => self.read_net(net, cells.map(Bit::new).collect(), span),
            Source::Inner { child, cells } => {
                self.cells.attribute_to(span);
                let inner = cells.map(Bit::new).map(|bit| Cell::Inner { child, bit });
                inner.map(|cell| self.cells.push(cell)).collect()
            }
        }
    }

    /// The value that an expression sees in some bits of one of this module's nets. Every such
    /// read passes here, and a net's bits stand for whatever comes to drive them.
    #[inline]
    pub fn read_net(&mut self, net: NetId, bits: Bits, span: Span) -> Bits {
        if self.scopes.execution.is_running() {
            return read_variable(self, net, bits, span);
        }

        self.mark_read(net, &bits, span);
        bits
    }

    /// Records that the text at `span` reads these bits of the net.
    #[inline]
    pub fn mark_read(&mut self, net: NetId, bits: &[Bit], span: Span) {
        let facts = self.scopes.symbols.facts_mut(net);
        if self.mode == Mode::Power {
            facts.feeds_power = true;
            return;
        }

        facts.is_read = true;
        for &bit in bits {
            self.cells.note_reader(bit, span);
        }
    }

    /// The net bits that an assignment or an output drives.
    pub fn target(&mut self, expr: ExprId) -> Result<Bits, Reported> {
        if let Some(scalar) = self.scalar(expr) {
            return Ok(Bits::from_elem(scalar.bit, 1));
        }

        let context = self.context;
        let mut bits = Bits::new();
        for part in context.tree.parts(expr) {
            let cells = self.target_part(part)?;
            self.reporter
                .check_width(bits.len() + cells.len(), context.span(part))?;
            bits.extend(cells.map(Bit::new));
        }

        self.spend(Cost::steps(bits.len()), context.span(expr))?;
        Ok(bits)
    }

    /// The cells of a target that is not a concatenation.
    fn target_part(&mut self, expr: ExprId) -> Result<Range<usize>, Reported> {
        let source = match self.context.tree[expr].kind {
            ExprKind::Name { .. }
            | ExprKind::Index(..)
            | ExprKind::Slice { .. }
            | ExprKind::Member(..) => Some(self.resolve(expr, Access::Drive)?.source),
            ExprKind::Invalid => return Err(Reported),
            // It may be a select in round brackets, which has a message of its own.
            ExprKind::UserCall(..) => self.lower(expr, 0).map(|_| None)?,
            _ => None,
        };
        if let Some(fault) = self.reporter.take_deferred() {
            return Err(self.report(*fault));
        }

        match source {
            Some(Source::Net { cells, .. }) => Ok(cells),
            _ => Err(self.report(not_assignable(self.context, expr))),
        }
    }
}

/// Following a path.
impl Lowerer<'_, '_> {
    /// Finds the net or parameter that the expression names, and applies the selects after it.
    fn resolve(&mut self, expr: ExprId, access: Access) -> Result<Selection, Reported> {
        let start = Place::own(self.scope);
        let mut path = Path::start(self.context.tree, expr, start).ok_or(Reported)?;

        let mut selection = self.follow(&mut path, access)?;
        for &select in path.suffixes.iter().rev() {
            self.select(&mut selection, select, access)?;
        }
        self.refuse_whole_array(&selection, expr)?;
        Ok(selection)
    }

    /// Goes through blocks and instances as far as a value, and leaves its selects in the path.
    pub(super) fn follow(
        &mut self,
        path: &mut Path,
        access: Access,
    ) -> Result<Selection, Reported> {
        let mut entity = self.scopes.find(self.scope, path.name.symbol);
        if entity.is_none() && matches!(self.mode, Mode::Wiring | Mode::Power) {
            self.declarer().declare_implicit_nets();
            entity = self.scopes.find(self.scope, path.name.symbol);
        }

        loop {
            let object = match entity {
                Some(Entity::Net(net)) => return self.whole_net(path, net, access),
                Some(Entity::Object(object)) => object,
                None => return self.missing_name(path),
            };

            let symbols = path.place.namespace(self.scopes, self.finished).symbols;
            match symbols.object(object).kind {
                ObjectKind::Constant { ref value, bounds } => {
                    return Ok(Selection::of_bits(
                        value.bits.clone(),
                        bounds,
                        value.signed,
                        path.name,
                    ));
                }
                ObjectKind::PartlyKnown {
                    ref digits,
                    bounds,
                    signed,
                } => {
                    self.cells.attribute_to(symbols.object(object).span);
                    let bits = digit_bits(self.cells, digits.iter().copied());
                    return Ok(Selection::of_bits(bits, bounds, signed, path.name));
                }
                _ => {}
            }

            self.enter(path, object)?;
            self.take_member(path)?;
            let symbols = path.place.namespace(self.scopes, self.finished).symbols;
            entity = symbols.entities.get(path.place.scope, path.name.symbol);
        }
    }

    pub(super) fn whole_net(
        &mut self,
        path: &Path,
        net: NetId,
        access: Access,
    ) -> Result<Selection, Reported> {
        if let Mode::Constant { purpose } = self.mode
            && (path.place.instance.is_some() || !self.may_be_constant(net, access))
        {
            return Err(self.report(net_in_constant(self.context, path.name, purpose)));
        }
        let namespace = path.place.namespace(self.scopes, self.finished);
        Ok(Selection::of_net(namespace, net, path.place.instance))
    }

    /// A variable counts as a constant while procedural code has given it a constant value.
    fn may_be_constant(&self, net: NetId, access: Access) -> bool {
        let execution = &self.scopes.execution;
        let first_bit = Bit::new(self.scopes.net(net).first as usize);

        self.scopes.symbols.facts(net).is_local
            || execution.is_assigned(first_bit)
            || access == Access::Drive && execution.is_running()
    }

    /// Moves the path into the block or instance that it names, taking the index that may follow.
    fn enter(&mut self, path: &mut Path, object: ObjectId) -> Result<(), Reported> {
        let mut index = None;
        if let Some(&suffix) = path.suffixes.last()
            && let ExprKind::Index(_, expr) = self.context.tree[suffix].kind
        {
            path.suffixes.pop();
            index = Some(self.integer(expr, "the index of an instance")?);
        }

        let namespace = path.place.namespace(self.scopes, self.finished);
        let kind = &namespace.symbols.object(object).kind;
        if let Some(inner) = path.place.enter(kind, index, namespace.layout) {
            path.place = inner;
            return Ok(());
        }

        let name = path.name;
        Err(match kind {
            ObjectKind::Faulty => Reported,
            ObjectKind::Gate => self.not_a_value(name, "a gate", "name the net on its output"),
            ObjectKind::Undefined => {
                let what = "an instance of a module that is not defined";
                self.not_a_value(name, what, "name the net on its pin")
            }
            ObjectKind::Subroutine(_) => self.not_a_value(
                name,
                "a function or task",
                "call it with brackets, as in `f(a)`",
            ),
            ObjectKind::Genvar => {
                let help = "use it only inside the `for` that sets it";
                self.not_a_value(name, "a genvar outside its loop", help)
            }
            ObjectKind::UnusableParameter(_) => {
                let what = "a parameter with a real value";
                self.not_a_value(name, what, "give it a whole number")
            }
            _ => self.report(no_such_member(self.context, name)),
        })
    }

    /// Moves the path on to the `.name` that must follow a block or instance.
    fn take_member(&mut self, path: &mut Path) -> Result<(), Reported> {
        if let Some(suffix) = path.suffixes.pop()
            && let ExprKind::Member(_, symbol) = self.context.tree[suffix].kind
        {
            let span = self.context.span(suffix);
            path.name = Name { symbol, span };
            return Ok(());
        }

        let help = "name a net in it, as in `u1.carry`";
        Err(self.not_a_value(path.name, "an instance or block", help))
    }

    #[cold]
    fn missing_name(&mut self, path: &Path) -> Result<Selection, Reported> {
        if let Some(bus) = self.scalars_as_bus(path, self.context.text(path.name.symbol)) {
            return Ok(bus);
        }
        if let Some(pins) = self.register_pins(path) {
            return pins;
        }

        let unknown = UnknownName {
            context: self.context,
            scopes: self.scopes,
            finished: self.finished,
            scope: self.scope,
            mode: self.mode,
            name: path.name,
            place: path.place,
            select: path.suffixes.last().copied(),
        };
        Err(unknown.report(self.reporter))
    }

    /// In a question, `a` may stand for the scalars `a[0]`, `a[1]`, ... of a flat netlist.
    pub(super) fn scalars_as_bus(&self, path: &Path, name: &str) -> Option<Selection> {
        if self.mode != Mode::Probe || path.place.instance.is_some() {
            return None;
        }

        let mut members = BTreeMap::new();
        for net in &self.scopes.layout.nets {
            if self
                .scopes
                .enclosing(path.place.scope)
                .any(|scope| scope == net.scope)
                && net.cells().len() == 1
                && let Some((base, index)) = split_index(self.context.text(net.name))
                && base == name
            {
                let bit = Bit::new(net.first as usize);
                members.entry(index as i32).or_insert(bit);
            }
        }

        let bounds = Bounds {
            msb: *members.keys().next_back()?,
            lsb: *members.keys().next()?,
        };
        if bounds.width() != members.len() {
            return None;
        }
        let bits = members.into_values().collect();
        let signed = false;
        Some(Selection::of_bits(bits, bounds, signed, path.name))
    }

    #[cold]
    fn not_a_value(&mut self, name: Name, what: &str, help: &str) -> Reported {
        if self.reporter.is_poisoned(name.symbol) {
            return Reported;
        }

        let message = format!("`{}` is {what}, not a net", self.context.text(name.symbol));
        let error = Diagnostic::new(Code::UnknownNet, message)
            .label(name.span, "a net or a constant belongs here")
            .help(help);
        self.report(error)
    }
}

#[cold]
pub(super) fn not_assignable(context: Context, target: ExprId) -> Diagnostic {
    let span = context.span(target);
    if let Some(name) = context
        .tree
        .base_name(target)
        .map(|symbol| context.text(symbol))
    {
        return Diagnostic::new(Code::NotAssignable, format!("`{name}` is a constant, and cannot be assigned"))
            .label(span, "a parameter or a genvar is fixed before the circuit runs")
            .help(format!("if `{name}` is to change, declare it as a `reg`, or as an `integer` for a loop in a block"));
    }

    let message = format!(
        "`{}` is an expression, and cannot be driven",
        context.quote(span)
    );
    Diagnostic::new(Code::NotAssignable, message)
        .label(span, "not a net of this module")
        .help(
            "drive a net, a select of one, or a concatenation of those; a gate's output is its \
             first terminal",
        )
}

#[cold]
fn net_in_constant(context: Context, net: Name, purpose: &str) -> Diagnostic {
    let name = context.text(net.symbol);
    let (message, help) = match purpose {
        GENERATE_CONDITION | GENERATE_CASE => (
            format!(
                "outside an `always` block, a choice is made once by constants, but `{name}` is a net"
            ),
            format!(
                "to choose while the circuit runs, write `assign y = {name} ? ... : ...;`, or move the choice into `always @*` with plain assignments"
            ),
        ),
        _ => (
            format!("{purpose} must be constant, but `{name}` is a net"),
            cure_for_net_in(purpose).into(),
        ),
    };
    Diagnostic::new(Code::NotConstant, message)
        .label(net.span, "its value is not known until the circuit runs")
        .help(help)
}

fn cure_for_net_in(purpose: &str) -> &'static str {
    match purpose {
        "a part select" => {
            "to select by a net, give the start and a constant width, as in `a[base +: 4]`"
        }
        "the index of a driven bit" => {
            "assign it in an `always` block, which may index by a net, or shift a value into place"
        }
        "a generate loop" => {
            "count with a `genvar` between constants, or move the loop into an `always` block"
        }
        "the count of a replication" => {
            "use a number or a parameter; for a mask of varying length, write `(1 << n) - 1`"
        }
        _ => {
            "use only numbers, parameters and genvars; for a value that depends on nets, declare a `wire`"
        }
    }
}

#[cold]
fn no_such_member(context: Context, name: Name) -> Diagnostic {
    let message = format!("`{}` has no such member", context.text(name.symbol));
    Diagnostic::new(Code::SelectOutOfRange, message)
        .label(name.span, "its index is missing, needless or out of range")
        .help("a loop or an array takes one index, as in `stage[2].carry`")
}
