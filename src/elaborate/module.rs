//! Builds one module in two passes: first every name is declared, then every item is wired.

use std::mem;

use super::black_box::{declare_header, empty_inside, infer_black_boxes};
use super::body::{Body, BoxInstance, FinishedModules, FlatSize, PinProbe, Ports, Register};
use super::cells::Cells;
use super::context::Context;
use super::flatten::ProbeBit;
use super::instance::{ModuleCache, ModuleId, Overrides, UndefinedInstance, check_undefined};
use super::lint::{
    anticipate_swapped_sides, check_net_kinds, is_written_by_tool, mark_spare_nets,
    refuse_unsupported,
};
use super::lower::{
    Lowerer, check_conditions, check_supplied_inputs, drive_constant_variables, drive_delayed_nets,
    run_initial_blocks, set_port_defaults, settle_variables, spoil_unassigned_bits,
};
use super::readings::Readings;
use super::report::Reporter;
use super::scope::{
    BorrowedPort, DeclarationPass, Mode, Scopes, declare_borrowed, declare_ports, settle_ports,
};
use super::wiring::{Wiring, wire_module};
use crate::circuit::{Child, LayoutId, Net, ScopeId};
use crate::diagnostic::SizeLimit;
use crate::source::Span;
use crate::syntax::{ExprId, Module};

/// Owns the parts of a module that is being built, and lends them to one step after another.
pub(crate) struct ModuleBuilder<'m> {
    context: Context<'m>,
    cache: &'m mut ModuleCache,
    reporter: Reporter<'m>,
    scopes: Scopes<'m>,
    cells: Cells,
    ports: Ports,
    wiring: Wiring,
    registers: Vec<Register>,
    unread_start: Option<Span>,
    black_boxes: Vec<BoxInstance>,
}

impl<'m> ModuleBuilder<'m> {
    pub fn new(
        context: Context<'m>,
        module: &'m Module,
        cache: &'m mut ModuleCache,
        reporter: Reporter<'m>,
    ) -> Self {
        Self {
            context,
            cache,
            reporter,
            scopes: Scopes::new(module, &context.tree.names),
            cells: Cells::new(),
            ports: Ports::default(),
            wiring: Wiring::default(),
            registers: Vec::new(),
            unread_start: None,
            black_boxes: Vec::new(),
        }
    }

    /// For expressions in the module's own scope.
    pub fn lowerer(&mut self) -> Lowerer<'_, 'm> {
        Lowerer {
            context: self.context,
            scopes: &mut self.scopes,
            cells: &mut self.cells,
            reporter: &mut self.reporter,
            finished: &self.cache.finished,
            scope: ScopeId::MODULE,
            mode: Mode::Wiring,
        }
    }

    /// Marks the module as being built, so that an instance of it inside itself is noticed.
    pub fn mark_as_top(&mut self, id: ModuleId, overrides: &Overrides) {
        self.cache.mark_in_progress(id, overrides);
        let name = self.scopes.module.name;
        self.reporter.budget.instances.start_at(name);
    }

    pub fn build(&mut self, overrides: &Overrides) {
        let module = self.scopes.module;
        self.reporter.report_reading_faults(module);
        for &name in &module.misreading.names {
            self.reporter.poison(name);
        }

        let is_damaged = module.is_damaged || module.misreading.is_whole;
        if !is_damaged {
            refuse_unsupported(self.context, &mut self.reporter, module, &module.items);
        }
        if is_damaged || self.reporter.is_partial() {
            self.reporter.mark_opaque();
            self.reporter.mark_partial();
            return;
        }

        self.declaration_pass()
            .declare_scope(ScopeId::MODULE, overrides);
        self.wire();
    }

    /// Builds the module from its header alone.
    pub fn build_black_box(&mut self, overrides: &Overrides) {
        let module = self.scopes.module;
        if module.is_damaged {
            self.reporter.mark_opaque();
        } else {
            declare_header(&mut self.lowerer(), &overrides.parameters);
            let mut ports = declare_ports(&mut self.lowerer());
            set_port_defaults(&mut self.lowerer(), &mut ports);

            let black_box = empty_inside(&mut self.lowerer(), &mut ports, &overrides.parameters);
            self.black_boxes.push(black_box);
            self.ports = ports;
        }

        // An item that could not be read matters only if the header needs it.
        if self.reporter.is_opaque() || self.scopes.symbols.has_faulty_object() {
            self.reporter.report_reading_faults(module);
            self.reporter.mark_partial();
        }
    }

    fn declaration_pass(&mut self) -> DeclarationPass<'_, 'm> {
        DeclarationPass {
            context: self.context,
            scopes: &mut self.scopes,
            cells: &mut self.cells,
            reporter: &mut self.reporter,
            cache: self.cache,
        }
    }

    fn wire(&mut self) {
        let mut ports = declare_ports(&mut self.lowerer());
        set_port_defaults(&mut self.lowerer(), &mut ports);

        let is_by_tool = is_written_by_tool(self.context, self.scopes.module);
        self.scopes.layout.is_written_by_tool = is_by_tool;
        self.reporter.is_written_by_tool = is_by_tool;

        self.wiring = wire_module(self.lowerer(), &ports);
        if self.scopes.module.is_verilog && !self.scopes.module.is_primitive {
            check_net_kinds(self.context, &self.scopes, &self.cells, &mut self.reporter);
            check_supplied_inputs(&mut self.lowerer());
            check_conditions(&mut self.lowerer());
            anticipate_swapped_sides(self.context, &self.scopes, &self.cells, &mut self.reporter);
        }

        let storage = mem::take(&mut self.wiring.storage);
        let mut registers = settle_variables(&mut self.lowerer(), storage);

        // These drive only what the module's items have left open.
        drive_delayed_nets(&mut self.lowerer());
        self.unread_start = run_initial_blocks(&mut self.lowerer(), &mut registers);
        drive_constant_variables(&mut self.lowerer());
        self.settle_undefined_instances();
        spoil_unassigned_bits(&mut self.lowerer());
        settle_ports(&mut self.lowerer().drivers(), &mut ports);
        self.cells.promote_passive_drivers();
        mark_spare_nets(self.context, &mut self.scopes);

        self.registers = registers;
        self.ports = ports;
    }

    fn settle_undefined_instances(&mut self) {
        let is_black_box = |undefined: &UndefinedInstance| {
            self.cache
                .definitions
                .is_chosen_black_box(undefined.instance.module.symbol)
        };
        let instances = mem::take(&mut self.scopes.undefined).into_iter();
        let (black_boxes, others): (Vec<_>, Vec<_>) = instances.partition(is_black_box);
        if !black_boxes.is_empty() {
            self.black_boxes = infer_black_boxes(&mut self.lowerer(), &black_boxes);
        }

        let mut lowerer = Lowerer {
            context: self.context,
            scopes: &mut self.scopes,
            cells: &mut self.cells,
            reporter: &mut self.reporter,
            finished: &self.cache.finished,
            scope: ScopeId::MODULE,
            mode: Mode::Wiring,
        };

        check_undefined(&mut lowerer, &mut self.cache.definitions, &others);
    }

    /// Adds the gates of the expressions that the user asks about, once the module is built. One
    /// that has an error is left out.
    pub fn add_question(
        &mut self,
        exprs: &[ExprId],
        borrowed: &[BorrowedPort],
    ) -> (Vec<ProbeBit>, Vec<Net>) {
        // Whoever wrote the module, the question is the user's own.
        self.reporter.is_written_by_tool = false;
        let mut lowerer = self.lowerer();
        lowerer.mode = Mode::Probe;

        let mut borrowed_inputs = Vec::new();
        if !borrowed.is_empty() {
            borrowed_inputs = declare_borrowed(&mut lowerer, borrowed);
        }

        let mut probes = Vec::new();
        for &expr in exprs {
            lowerer.scopes.readings = Readings::of(lowerer.context.tree, expr);
            let value = lowerer.lower(expr, 0);
            let readings = mem::take(&mut lowerer.scopes.readings).finish(lowerer.context);
            let Ok(value) = value else {
                continue;
            };

            let span = lowerer.context.span(expr);
            lowerer.cells.attribute_to(span);
            probes.push(ProbeBit {
                truth: lowerer.cells.any(&value.bits),
                span,
                width: value.bits.len(),
                readings,
            });
        }
        (probes, borrowed_inputs)
    }

    /// The pins of registers that the question's expressions name.
    pub fn take_pin_probes(&mut self) -> Vec<PinProbe> {
        mem::take(&mut self.scopes.pin_probes)
    }

    /// Adds the module to the finished ones.
    pub fn finish(mut self) -> LayoutId {
        let finished = &mut self.cache.finished;
        let own_size = FlatSize {
            cells: self.cells.len(),
            registers: self.registers.len(),
        };
        let children = &mut self.scopes.layout.children;
        let flat_size = place_children(own_size, children, finished, &mut self.reporter);

        self.reporter.budget.keep_cells(own_size.cells);
        self.scopes.mark_poisoned_nets(self.reporter.poisoned());

        let mut layout = self.scopes.layout;
        layout.spans = self.cells.spans;
        let body = Body {
            cells: self.cells.cells,
            buses: self.cells.buses,
            symbols: self.scopes.symbols,
            ports: self.ports,
            connections: self.wiring.connections,
            registers: self.registers,
            unread_start: self.unread_start,
            black_boxes: self.black_boxes,
            names_instances: self.scopes.module.is_verilog,
            flat_size,
            is_primitive: self.scopes.module.is_primitive,
            is_opaque: self.reporter.is_opaque(),
            is_partial: self.reporter.is_partial(),
            miswirings: self.reporter.into_miswirings(),
        };
        finished.add(body, layout)
    }
}

/// Numbers each child's cells after those of its parent, and returns the size of them all.
fn place_children(
    own_size: FlatSize,
    children: &mut [Child],
    finished: &FinishedModules,
    reporter: &mut Reporter,
) -> FlatSize {
    let mut size = own_size;
    for child in children {
        let inner = finished.body(child.layout).flat_size;
        child.offset = size.cells as u32;
        size.cells += inner.cells;
        size.registers += inner.registers;

        if size.cells > reporter.budget.limit(SizeLimit::Size) {
            reporter.exceed(SizeLimit::Size, child.span);
            size = FlatSize::default();
        }
    }
    size
}
