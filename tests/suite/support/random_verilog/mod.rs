//! Random designs that use every operator, with mixed widths, signs and ranges.
//!
//! A seed stands for one design only while the draws keep their order, and that includes the draws
//! whose results go unused.

mod procedural;

use std::fmt::Write;
use std::ops::RangeInclusive;

use fastrand::Rng;

/// The widths of the inputs `a`, `b` and `c`, which every module has.
pub const A_WIDTH: i32 = 4;
pub const B_WIDTH: i32 = 3;
pub const C_WIDTH: i32 = 2;

const UNARY_OPERATORS: &[&str] = &["~", "-", "+", "!", "&", "|", "^", "~&", "~|", "~^", "^~"];
const SHIFTS: &[&str] = &["<<", ">>", "<<<", ">>>"];
const ONE_BIT_OPERATORS: &[&str] = &["<", "<=", ">", ">=", "==", "!=", "&&", "||"];
const WORD_OPERATORS: &[&str] = &["+", "-", "*", "&", "|", "^", "~^"];
const GATES: &[&str] = &["and", "or", "nand", "nor", "xor", "xnor", "buf", "not"];
const UNSIZED_LITERALS: &[&str] = &["1", "3", "'d5", "'hf", "'sd2", "200"];

/// The module `top`, and the module `inner` that it may use.
pub struct RandomDesign {
    pub text: String,
    /// The width of `y`, the only output of `top`.
    pub output_width: i32,
}

impl RandomDesign {
    pub fn new(seed: u64) -> Self {
        let mut generator = Generator {
            rng: Rng::with_seed(seed),
            readable: Vec::new(),
        };
        let inner_width = generator.rng.i32(1..=8);
        let output_width = 8 * generator.rng.i32(1..=9);

        let inner = generator.module("inner", None, 1, inner_width);
        let top = generator.module("top", Some("inner"), 8, output_width);
        Self {
            text: inner + &top,
            output_width,
        }
    }
}

/// A vector with the range `[msb:lsb]`, which may run either way.
#[derive(Clone)]
struct Net {
    name: String,
    msb: i32,
    lsb: i32,
    is_signed: bool,
}

impl Net {
    fn width(&self) -> i32 {
        (self.msb - self.lsb).abs() + 1
    }

    fn lowest_index(&self) -> i32 {
        self.msb.min(self.lsb)
    }

    fn indices(&self) -> RangeInclusive<i32> {
        self.lowest_index()..=self.msb.max(self.lsb)
    }

    /// What follows `input`, `output` or `wire`.
    fn declaration(&self) -> String {
        let sign = if self.is_signed { "signed " } else { "" };
        format!("{sign}[{}:{}] {}", self.msb, self.lsb, self.name)
    }
}

/// Whether an expression may hold literals without a width. A member of a concatenation may not.
#[derive(Clone, Copy, PartialEq)]
enum Literals {
    Any,
    Sized,
}

struct Generator {
    rng: Rng,
    /// The nets of the current module that have a driver already. Reading only these makes no loop.
    readable: Vec<Net>,
}

impl Generator {
    /// A module whose output `y` is the concatenation of `net_count` nets with random drivers.
    fn module(
        &mut self,
        name: &str,
        inner: Option<&str>,
        net_count: usize,
        output_width: i32,
    ) -> String {
        let mut text = self.header(name, output_width);

        let net_names: Vec<_> = (0..net_count).map(|number| format!("n{number}")).collect();
        for net_name in &net_names {
            let net = self.new_net(net_name, output_width / net_count as i32);
            let driver = self.driver(&net, inner);
            writeln!(text, "  wire {};\n  {driver}", net.declaration()).unwrap();
            self.readable.push(net);
        }

        text + &format!("  assign y = {{{}}};\nendmodule\n", net_names.join(", "))
    }

    /// Starts a module, in which only the inputs are readable so far.
    fn header(&mut self, name: &str, output_width: i32) -> String {
        self.readable = vec![
            self.new_net("a", A_WIDTH),
            self.new_net("b", B_WIDTH),
            self.new_net("c", C_WIDTH),
        ];
        let inputs: Vec<_> = self
            .readable
            .iter()
            .map(|net| format!("input {}", net.declaration()))
            .collect();
        let output = self.new_net("y", output_width).declaration();
        format!("module {name}({}, output {output});\n", inputs.join(", "))
    }

    fn new_net(&mut self, name: &str, width: i32) -> Net {
        let low = self.pick(&[0, 0, 0, 1, 5, -2]);
        let high = low + width - 1;
        let is_ascending = self.one_in(4);
        Net {
            name: name.into(),
            msb: if is_ascending { low } else { high },
            lsb: if is_ascending { high } else { low },
            is_signed: self.rng.bool(),
        }
    }

    /// Statements that drive all of `target`. They may use the module named `inner`.
    fn driver(&mut self, target: &Net, inner: Option<&str>) -> String {
        let name = &target.name;
        match (self.rng.u8(..8), inner) {
            (0 | 1, Some(inner)) => self.instance(inner, name),
            (2, _) => {
                let gates: Vec<_> = target
                    .indices()
                    .map(|index| self.gate(&format!("{name}[{index}]")))
                    .collect();
                gates.join(" ")
            }
            (3, _) => {
                let bits: Vec<_> = target
                    .indices()
                    .map(|index| format!("{name}[{index}]"))
                    .collect();
                let value = self.expression(3, Literals::Any);
                format!("assign {{{}}} = {value};", bits.join(", "))
            }
            _ => format!("assign {name} = {};", self.expression(4, Literals::Any)),
        }
    }

    fn instance(&mut self, module: &str, output: &str) -> String {
        let a = self.connection(0);
        let b = self.connection(0);
        let c = self.connection(2);
        if self.rng.bool() {
            format!("{module} u_{output}({a}, {b}, {c}, {output});")
        } else {
            format!("{module} u_{output}(.y({output}), .c({c}), .a({a}), .b({b}));")
        }
    }

    /// An expression for an input port.
    fn connection(&mut self, depth: u32) -> String {
        let value = self.expression(depth, Literals::Sized);

        // On a port, Icarus takes a select of a whole signed net for signed, and `$signed(...)` for
        // unsigned, both against the standard. Braces make the value unsigned for everyone.
        if value.ends_with(']') || value.contains("$signed") {
            format!("{{{value}}}")
        } else {
            value
        }
    }

    fn gate(&mut self, output: &str) -> String {
        let kind = self.pick(GATES);
        let input_count = match kind {
            "buf" | "not" => 1,
            _ => self.rng.u8(2..6),
        };
        let inputs: Vec<_> = (0..input_count).map(|_| self.bit()).collect();
        format!("{kind} ({output}, {});", inputs.join(", "))
    }

    /// An expression whose operators are nested at most `depth` deep.
    fn expression(&mut self, depth: u32, literals: Literals) -> String {
        if depth > 0 {
            let operation = self.operation(depth, literals);
            // Leaving out some brackets tests precedence too.
            if self.one_in(3) {
                operation
            } else {
                format!("({operation})")
            }
        } else if literals == Literals::Any && self.one_in(8) {
            self.pick(UNSIZED_LITERALS).into()
        } else {
            self.sized_operand()
        }
    }

    fn operation(&mut self, depth: u32, literals: Literals) -> String {
        let a = self.shallower_than(depth, literals);
        let b = self.shallower_than(depth, literals);
        let c = self.shallower_than(depth, literals);

        match self.rng.u8(..20) {
            0..=2 => format!("{}({a})", self.pick(UNARY_OPERATORS)),
            3 => format!("{a} ? {b} : {c}"),
            4 => {
                let high = self.shallower_than(depth, Literals::Sized);
                let low = self.shallower_than(depth, Literals::Sized);
                format!("{{{high}, {low}}}")
            }
            5 => {
                let times = self.rng.u8(1..=3);
                let repeated = self.shallower_than(depth, Literals::Sized);
                format!("{{{times}{{{repeated}}}}}")
            }
            6 => format!("{}({a})", self.pick(&["$signed", "$unsigned"])),
            // An odd divisor is never 0, which would give `x`.
            7 => format!("{a} {} (({b}) | 2'sd1)", self.pick(&["/", "%"])),
            8 => {
                let base = self.pick(&["3'd2", "4'sd3", "4'shf", "4'she", "1'b1"]);
                let exponent = self.pick(&["2'd0", "2'd3", "3'sd2"]);
                format!("({base} ** {exponent})")
            }
            9 | 10 => format!("{a} {} {b}", self.pick(SHIFTS)),
            11 | 12 => format!("{a} {} {b}", self.pick(ONE_BIT_OPERATORS)),
            _ => format!("{a} {} {b}", self.pick(WORD_OPERATORS)),
        }
    }

    fn shallower_than(&mut self, depth: u32, literals: Literals) -> String {
        let depth = self.rng.u32(..depth);
        self.expression(depth, literals)
    }

    /// A net, a select of one, or a sized literal.
    fn sized_operand(&mut self) -> String {
        let net = self.readable_net();
        let name = &net.name;
        let lowest = net.lowest_index();

        // A select takes `count` bits, whose indices run from `first` up to `last`.
        let count = self.rng.i32(1..=net.width());
        let first = lowest + self.rng.i32(0..=net.width() - count);
        let last = first + count - 1;

        // Whatever the other net holds, a select that starts here stays within the range.
        let starts = net.width() - count + 1;
        let other = self.readable_net().name;
        let variable_first = format!("{lowest} + $signed({{1'b0, {other}}}) % {starts}");

        match self.rng.u8(..14) {
            0 => self.bit(),
            1 if net.msb >= net.lsb => format!("{name}[{last}:{first}]"),
            1 => format!("{name}[{first}:{last}]"),
            2 => format!("{name}[{first} +: {count}]"),
            3 => format!("{name}[{last} -: {count}]"),
            4 => format!("{name}[{variable_first} +: {count}]"),
            5 => format!("{name}[{variable_first} + {} -: {count}]", count - 1),
            6 => format!("{name}[{variable_first}]"),
            7 | 8 => self.sized_literal(),
            _ => net.name,
        }
    }

    fn sized_literal(&mut self) -> String {
        let width = self.rng.u32(1..=7);
        let sign = self.pick(&["", "s"]);
        let value = self.rng.u32(..1 << width);
        match self.rng.usize(..4) {
            0 => format!("{width}'{sign}b{value:b}"),
            1 => format!("{width}'{sign}d{value}"),
            2 => format!("{width}'{sign}h{value:x}"),
            _ => format!("{width}'{sign}o{value:o}"),
        }
    }

    /// One bit of a readable net.
    fn bit(&mut self) -> String {
        let net = self.readable_net();
        format!("{}[{}]", net.name, self.rng.i32(net.indices()))
    }

    fn readable_net(&mut self) -> Net {
        self.readable[self.rng.usize(..self.readable.len())].clone()
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    fn one_in(&mut self, chances: u8) -> bool {
        self.rng.u8(..chances) == 0
    }
}
