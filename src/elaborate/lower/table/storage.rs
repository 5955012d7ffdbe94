//! Makes a register of a state table, with the same pins as an `always` block would give it.

use super::behaviour::{Behaviour, Change, Misfit, Pattern, Region, is_notifier, level};
use super::synthesis::synthesise;
use crate::circuit::Role;
use crate::diagnostic::{Code, Diagnostic, Reported};
use crate::elaborate::body::{Pin, Register};
use crate::elaborate::cells::{Bit, Bits, Cell, Cells, Drive};
use crate::elaborate::lower::Lowerer;
use crate::elaborate::report::Cost;
use crate::source::Span;
use crate::support::text::quoted_list;
use crate::syntax::{StateRow, StateTable};

/// Every pattern of the inputs is tried. The standard asks for 9.
const MOST_INPUTS: usize = 12;

/// A state table whose inputs and state are nets of the module.
pub(super) struct WiredTable<'t> {
    pub inputs: &'t [Bit],
    pub state: Bit,
    pub rows: &'t [StateRow],
    pub span: Span,
}

pub(crate) fn lower_state_table(
    lowerer: &mut Lowerer,
    registers: &mut Vec<Register>,
    table: &StateTable,
) -> Result<(), Reported> {
    let mut inputs = Bits::new();
    for &input in &table.inputs {
        inputs.push(lowerer.truth(input)?);
    }
    let state = lowerer.target(table.state)?[0];

    let wired = WiredTable {
        inputs: &inputs,
        state,
        rows: &table.rows,
        span: table.span,
    };
    add_storage(lowerer, registers, &wired)
}

pub(super) fn add_storage(
    lowerer: &mut Lowerer,
    registers: &mut Vec<Register>,
    table: &WiredTable,
) -> Result<(), Reported> {
    let input_count = table.inputs.len();
    if input_count > MOST_INPUTS {
        let problem = format!("it has {input_count} inputs, and {MOST_INPUTS} is the most");
        return Err(lowerer.report(not_storage(table.span, problem)));
    }
    let cost = Cost {
        steps: (table.rows.len() * input_count) << input_count,
        cells: 16 << input_count,
    };
    lowerer.spend(cost, table.span)?;

    let behaviour = match Behaviour::of(table.rows, input_count) {
        Ok(behaviour) => behaviour,
        Err(misfit) => return Err(lowerer.report(misfit_error(lowerer, table, &misfit))),
    };

    for (index, &input) in table.inputs.iter().enumerate() {
        if !is_notifier(index, table.rows)
            && let Some(net) = lowerer.scopes.net_of(input)
        {
            lowerer.mark_read(net, &[input], table.span);
        }
    }

    lowerer.cells.attribute_to(table.span);
    let mut logic = PinLogic {
        cells: lowerer.cells,
        table,
        behaviour: &behaviour,
    };

    // A table that forces its output for every input is a gate, whatever it is declared as.
    if !behaviour.regions.contains(&Region::Free) {
        let value = logic.forced_value();
        let value = logic.unless_undefined(value);
        lowerer
            .drivers()
            .drive(&[table.state], &[value], Drive::GATE, table.span);
        return Ok(());
    }

    let pins = match behaviour.clock {
        Some(clock) => logic.flip_flop_pins(clock),
        None => logic.latch_pins(),
    };
    lowerer
        .drivers()
        .claim(table.state, Cell::State, table.span)?;
    registers.push(Register::new(table.state, pins));
    Ok(())
}

/// Builds the gates that feed the pins.
struct PinLogic<'a> {
    cells: &'a mut Cells,
    table: &'a WiredTable<'a>,
    behaviour: &'a Behaviour<'a>,
}

impl PinLogic<'_> {
    fn flip_flop_pins(&mut self, clock: Change) -> Vec<Pin> {
        // The state is one more variable, above the inputs. Under a reset or set the next value
        // does not matter, so it comes out as that of the plain flip-flop.
        let behaviour = self.behaviour;
        let mut next_values = Vec::new();
        for state in [false, true] {
            next_values.extend((0..behaviour.regions.len()).map(|pattern| {
                let is_free = |pattern: Pattern| behaviour.regions[pattern] == Region::Free;
                let is_clocked = level(pattern, clock.input) == clock.level
                    && is_free(pattern)
                    && is_free(pattern ^ 1 << clock.input);
                behaviour
                    .step(clock.input, pattern, state)
                    .filter(|_| is_clocked)
            }));
        }
        let variables = [self.table.inputs, &[self.table.state]].concat();
        let next = synthesise(self.cells, &variables, next_values);

        let mut pins = vec![Pin::new(Role::Next, self.unless_undefined(next))];
        for (role, value) in [(Role::Clear, false), (Role::Preset, true)] {
            if behaviour.regions.contains(&Region::Forced(value)) {
                pins.push(Pin::new(
                    role,
                    self.is_in(|region| region == Region::Forced(value)),
                ));
            }
        }

        let signal = self.table.inputs[clock.input];
        let rising = if clock.level {
            signal
        } else {
            self.cells.not(signal)
        };
        pins.push(Pin::new(Role::Clock, rising));
        pins
    }

    fn latch_pins(&mut self) -> Vec<Pin> {
        let enable = self.is_in(|region| region != Region::Free);
        let value = self.forced_value();
        let next = self.cells.choose_bit(enable, value, self.table.state);

        vec![
            Pin::new(Role::Next, self.unless_undefined(next)),
            Pin::new(Role::Enable, enable),
        ]
    }

    /// Whether the inputs are in a region that passes the test, unless they are undefined.
    fn is_in(&mut self, test: impl Fn(Region) -> bool) -> Bit {
        self.function(|region| (region != Region::Undefined).then(|| test(region)))
    }

    /// The value that the inputs force, where they force one.
    fn forced_value(&mut self) -> Bit {
        self.function(|region| match region {
            Region::Forced(value) => Some(value),
            Region::Undefined | Region::Free => None,
        })
    }

    fn unless_undefined(&mut self, value: Bit) -> Bit {
        if !self.behaviour.regions.contains(&Region::Undefined) {
            return value;
        }

        let is_undefined = self.function(|region| Some(region == Region::Undefined));
        let unknown = self.cells.push(Cell::Unknown);
        self.cells.choose_bit(is_undefined, unknown, value)
    }

    /// A function of the inputs that goes by their region. `None` is a don't-care.
    fn function(&mut self, value_in: impl Fn(Region) -> Option<bool>) -> Bit {
        let values = self.behaviour.regions.iter().copied().map(value_in);
        synthesise(self.cells, self.table.inputs, values.collect())
    }
}

#[cold]
fn misfit_error(lowerer: &Lowerer, table: &WiredTable, misfit: &Misfit) -> Diagnostic {
    let (Misfit::Gap(change, pattern) | Misfit::StrayEdge(change, pattern)) = *misfit;
    let name = |input: usize| {
        let net = lowerer.scopes.net_of(table.inputs[input]);
        net.map_or("an input", |net| {
            lowerer.context.text(lowerer.scopes.net(net).name)
        })
    };

    let verb = if change.level { "rises" } else { "falls" };
    let mut event = format!("when `{}` {verb}", name(change.input));
    let others: Vec<_> = (0..table.inputs.len())
        .filter(|&input| input != change.input && !is_notifier(input, table.rows))
        .map(|input| format!("{} = {}", name(input), u8::from(level(pattern, input))))
        .collect();
    if !others.is_empty() {
        event = format!("{event} with {}", quoted_list(others));
    }

    match misfit {
        Misfit::Gap(..) => not_storage(table.span, format!("the state becomes `x` {event}"))
            .help("add a row for that change; a next state of `-` keeps the present one"),
        Misfit::StrayEdge(..) => not_storage(
            table.span,
            format!("it has more than one clock edge: the state also changes {event}"),
        ),
    }
}

fn not_storage(table: Span, problem: String) -> Diagnostic {
    Diagnostic::new(
        Code::Unsupported,
        "this table is not a flip-flop or a latch",
    )
    .label(table, problem)
    .help("model it with `always` blocks, or make the cell that uses it a `--black-box`")
}
