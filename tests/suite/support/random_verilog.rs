//! Random designs that use every operator, with mixed widths, signs and ranges.

use std::fmt::Write;

use fastrand::Rng;

#[derive(Clone)]
struct Net {
    name: String,
    msb: i32,
    lsb: i32,
    signed: bool,
}

impl Net {
    fn width(&self) -> i32 {
        (self.msb - self.lsb).abs() + 1
    }

    fn declared(&self) -> String {
        format!(
            "{}[{}:{}] {}",
            if self.signed { "signed " } else { "" },
            self.msb,
            self.lsb,
            self.name
        )
    }
}

pub struct Generator {
    rng: Rng,
    readable: Vec<Net>,
}

/// The inputs `a`, `b` and `c` of each design have this many bits together.
pub const INPUT_BITS: [i32; 3] = [4, 3, 2];

impl Generator {
    pub fn new(seed: u64) -> Self {
        Self {
            rng: Rng::with_seed(seed),
            readable: Vec::new(),
        }
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())].clone()
    }

    fn net(&mut self, name: String, width: i32) -> Net {
        let low = self.pick(&[0, 0, 0, 1, 5, -2]);
        let (msb, lsb) = if self.rng.u8(..4) == 0 {
            (low, low + width - 1)
        } else {
            (low + width - 1, low)
        };
        Net {
            name,
            msb,
            lsb,
            signed: self.rng.bool(),
        }
    }

    fn any_net(&mut self) -> Net {
        self.readable[self.rng.usize(..self.readable.len())].clone()
    }

    fn sized_literal(&mut self) -> String {
        let (width, sign) = (self.rng.u32(1..=7), self.pick(&["", "s"]));
        let value = self.rng.u32(..1 << width);
        [
            format!("{width}'{sign}b{value:b}"),
            format!("{width}'{sign}d{value}"),
            format!("{width}'{sign}h{value:x}"),
            format!("{width}'{sign}o{value:o}"),
        ][self.rng.usize(..4)]
        .clone()
    }

    fn bit(&mut self) -> String {
        let net = self.any_net();
        format!(
            "{}[{}]",
            net.name,
            self.rng.i32(net.msb.min(net.lsb)..=net.msb.max(net.lsb))
        )
    }

    /// One that has a width of its own, as a member of a concatenation must.
    fn operand(&mut self) -> String {
        let net = self.any_net();
        let (name, low) = (&net.name, net.msb.min(net.lsb));
        let count = self.rng.i32(1..=net.width());
        let first = low + self.rng.i32(0..=net.width() - count);
        let (last, spare) = (first + count - 1, net.width() - count + 1);
        // Any value of this stays within the range.
        let moving = format!(
            "{low} + $signed({{1'b0, {}}}) % {spare}",
            self.any_net().name
        );
        match self.rng.u8(..14) {
            0 => self.bit(),
            1 if net.msb >= net.lsb => format!("{name}[{last}:{first}]"),
            1 => format!("{name}[{first}:{last}]"),
            2 => format!("{name}[{first} +: {count}]"),
            3 => format!("{name}[{last} -: {count}]"),
            4 => format!("{name}[{moving} +: {count}]"),
            5 => format!("{name}[{moving} + {} -: {count}]", count - 1),
            6 => format!("{name}[{moving}]"),
            7 | 8 => self.sized_literal(),
            _ => net.name,
        }
    }

    fn expression(&mut self, depth: u32, may_be_unsized: bool) -> String {
        if depth == 0 {
            let is_unsized = may_be_unsized && self.rng.u8(..8) == 0;
            return if is_unsized {
                self.pick(&["1", "3", "'d5", "'hf", "'sd2", "200"]).into()
            } else {
                self.operand()
            };
        }
        let inner = |generator: &mut Self, may_be_unsized| {
            let depth = generator.rng.u32(..depth);
            generator.expression(depth, may_be_unsized)
        };
        let [a, b, c] = [(); 3].map(|()| inner(self, may_be_unsized));
        let text = match self.rng.u8(..20) {
            0..=2 => format!(
                "{}({a})",
                self.pick(&["~", "-", "+", "!", "&", "|", "^", "~&", "~|", "~^", "^~"])
            ),
            3 => format!("{a} ? {b} : {c}"),
            4 => format!("{{{}, {}}}", inner(self, false), inner(self, false)),
            5 => format!("{{{}{{{}}}}}", self.rng.u8(1..=3), inner(self, false)),
            6 => format!("{}({a})", self.pick(&["$signed", "$unsigned"])),
            7 => format!("{a} {} (({b}) | 2'sd1)", self.pick(&["/", "%"])),
            8 => format!(
                "({} ** {})",
                self.pick(&["3'd2", "4'sd3", "4'shf", "4'she", "1'b1"]),
                self.pick(&["2'd0", "2'd3", "3'sd2"])
            ),
            9 | 10 => format!("{a} {} {b}", self.pick(&["<<", ">>", "<<<", ">>>"])),
            11 | 12 => format!(
                "{a} {} {b}",
                self.pick(&["<", "<=", ">", ">=", "==", "!=", "&&", "||"])
            ),
            _ => format!(
                "{a} {} {b}",
                self.pick(&["+", "-", "*", "&", "|", "^", "~^"])
            ),
        };
        // Without brackets, precedence is tested too.
        if self.rng.u8(..3) == 0 {
            text
        } else {
            format!("({text})")
        }
    }

    /// Drives `target`, and may use the module `inner`, which has three inputs and an output.
    fn statement(&mut self, target: &Net, inner: Option<&str>) -> String {
        let (name, low) = (&target.name, target.msb.min(target.lsb));
        match (self.rng.u8(..8), inner) {
            (0 | 1, Some(inner)) => {
                // On a port, Icarus takes a select of a whole signed net for signed, and
                // `$signed(...)` for unsigned, both against the standard.
                let [a, b, c] = [0, 0, 2]
                    .map(|depth| self.expression(depth, false))
                    .map(|value| {
                        if value.ends_with(']') || value.contains("$signed") {
                            format!("{{{value}}}")
                        } else {
                            value
                        }
                    });
                if self.rng.bool() {
                    format!("{inner} u_{name}({a}, {b}, {c}, {name});")
                } else {
                    format!("{inner} u_{name}(.y({name}), .c({c}), .a({a}), .b({b}));")
                }
            }
            (2, _) => {
                let gate = |index| {
                    let kind =
                        self.pick(&["and", "or", "nand", "nor", "xor", "xnor", "buf", "not"]);
                    let inputs: Vec<_> = (0..if matches!(kind, "buf" | "not") {
                        1
                    } else {
                        self.rng.u8(2..6)
                    })
                        .map(|_| self.bit())
                        .collect();
                    format!("{kind} ({name}[{index}], {});", inputs.join(", "))
                };
                (low..low + target.width())
                    .map(gate)
                    .collect::<Vec<_>>()
                    .join(" ")
            }
            (3, _) => {
                let bits: Vec<_> = (low..low + target.width())
                    .map(|index| format!("{name}[{index}]"))
                    .collect();
                format!(
                    "assign {{{}}} = {};",
                    bits.join(", "),
                    self.expression(3, true)
                )
            }
            _ => format!("assign {name} = {};", self.expression(4, true)),
        }
    }

    /// A module with the inputs `a`, `b` and `c`, and the output `y` of this width.
    pub fn module(&mut self, name: &str, inner: Option<&str>, nets: usize, width: i32) -> String {
        self.readable = ["a", "b", "c"]
            .into_iter()
            .zip(INPUT_BITS)
            .map(|(name, width)| self.net(name.into(), width))
            .collect();
        let inputs: Vec<_> = self
            .readable
            .iter()
            .map(|net| format!("input {}", net.declared()))
            .collect();
        let mut text = format!(
            "module {name}({}, output {});\n",
            inputs.join(", "),
            self.net("y".into(), width).declared()
        );
        for number in 0..nets {
            let net = self.net(format!("n{number}"), width / nets as i32);
            let _ = writeln!(
                text,
                "  wire {};\n  {}",
                net.declared(),
                self.statement(&net, inner)
            );
            self.readable.push(net);
        }
        let all: Vec<_> = (0..nets).map(|number| format!("n{number}")).collect();
        text + &format!("  assign y = {{{}}};\nendmodule\n", all.join(", "))
    }

    /// The module `top` and one that it may use, with the width of its output.
    pub fn design(mut self) -> (String, i32) {
        let (inner_width, width) = (self.rng.i32(1..=8), 8 * self.rng.i32(1..=9));
        (
            self.module("inner", None, 1, inner_width)
                + &self.module("top", Some("inner"), 8, width),
            width,
        )
    }
}
