//! Random `always` blocks and functions, which mix widths, signs and both kinds of assignment.

use std::fmt::Write;
use std::mem;

use fastrand::Rng;

use super::{Generator, Literals, Net, RandomDesign};

const VARIABLE_COUNT: usize = 4;
const STATEMENT_COUNT: usize = 4;

impl RandomDesign {
    /// A module whose output is the variables of one block, which gives each a value first.
    pub fn procedural(seed: u64) -> Self {
        let mut generator = Generator {
            rng: Rng::with_seed(seed),
            readable: Vec::new(),
        };
        let variables: Vec<_> = (0..VARIABLE_COUNT)
            .map(|number| generator.new_variable(&format!("v{number}")))
            .collect();
        let output_width = variables.iter().map(Net::width).sum();

        let mut text = generator.header("top", output_width);
        text += &generator.function();
        for variable in &variables {
            writeln!(text, "  reg {};", variable.declaration()).unwrap();
        }

        let mut writer = Writer::new(&mut generator, &variables, Place::Block);
        let body = writer.body();
        let names: Vec<_> = variables.iter().map(|net| net.name.as_str()).collect();
        writeln!(text, "  always @(a or b or c) {body}").unwrap();
        writeln!(text, "  assign y = {{{}}};\nendmodule", names.join(", ")).unwrap();

        Self { text, output_width }
    }
}

impl Generator {
    /// Icarus takes a select of a signed variable of one bit for signed, against the standard.
    fn new_variable(&mut self, name: &str) -> Net {
        let width = self.rng.i32(1..=8);
        let mut net = self.new_net(name, width);
        net.is_signed &= width > 1;
        net
    }

    /// The function `f`, which has two arguments and two variables. Its result is assigned only once,
    /// since Icarus fails on selects of it.
    fn function(&mut self) -> String {
        let [result, p, q, t, u] = ["f", "p", "q", "t", "u"].map(|name| self.new_variable(name));
        let head = format!(
            "  function {}(input {}, input {});\n    reg {}; reg {};\n",
            result.declaration(),
            p.declaration(),
            q.declaration(),
            t.declaration(),
            u.declaration()
        );

        let outer = mem::replace(&mut self.readable, vec![p, q]);
        let body = Writer::new(self, &[t, u], Place::Function).body();
        self.readable = outer;
        format!("{head}    begin {body} f = t + u; end\n  endfunction\n")
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Block,
    /// Here there is no `<=`, and no call.
    Function,
}

/// Writes the statements that assign some variables.
struct Writer<'a> {
    generator: &'a mut Generator,
    variables: &'a [Net],
    place: Place,
    label_count: usize,
}

impl<'a> Writer<'a> {
    fn new(generator: &'a mut Generator, variables: &'a [Net], place: Place) -> Self {
        Self {
            generator,
            variables,
            place,
            label_count: 0,
        }
    }

    fn body(&mut self) -> String {
        let mut text = String::from("begin\n");
        for variable in self.variables {
            writeln!(text, "    {} = {};", variable.name, self.expression()).unwrap();
            self.generator.readable.push(variable.clone());
        }

        for _ in 0..STATEMENT_COUNT {
            writeln!(text, "    {}", self.statement(3)).unwrap();
        }
        text + "  end"
    }

    /// A statement whose parts are nested at most `depth` deep.
    fn statement(&mut self, depth: u32) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            return self.assignment();
        };
        let first = self.statement(depth);
        let second = self.statement(depth);

        match self.generator.rng.u8(..9) {
            0 => format!("if ({}) {first}", self.expression()),
            1 | 2 => format!("if ({}) {first} else {second}", self.expression()),
            3 | 4 => self.case(&first, &second),
            5 => format!("repeat ({}) {first}", self.generator.rng.u8(..3)),
            6 => self.for_loop(&first),
            7 => {
                let label = self.label();
                let condition = self.generator.bit();
                format!("begin : {label} {first} if ({condition}) disable {label}; {second} end")
            }
            _ => format!("begin {first} {second} end"),
        }
    }

    /// The subject is unsigned and the labels have no operators, since Icarus does not bring other
    /// operands to one width and sign as the standard says.
    fn case(&mut self, first: &str, second: &str) -> String {
        let subject = format!("{{{}}}", self.generator.sized_operand());
        let keyword = self.generator.pick(&["case", "casez", "casex"]);
        let pattern = self
            .generator
            .pick(&["2'b1?", "3'b?0?", "4'sb?1?1", "2'bx1", "3'sb1x0"]);
        let literal = self.generator.sized_literal();
        let other = self.generator.sized_operand();

        let mut arms = vec![
            format!("{literal}, {pattern}: {first}"),
            format!("{other}: {second}"),
            format!("default: {}", self.assignment()),
        ];
        self.generator.rng.shuffle(&mut arms);
        arms.truncate(self.generator.rng.usize(2..=3));
        format!("{keyword} ({subject}) {} endcase", arms.join(" "))
    }

    /// A loop over the bits of a variable.
    fn for_loop(&mut self, inner: &str) -> String {
        let label = self.label();
        let net = self.variable();
        let (first, last) = net.indices().into_inner();
        let last = last.min(first + 2);

        let write = format!("{}[i] = i ^ ({});", net.name, self.expression());
        format!(
            "begin : {label} integer i; \
             for (i = {first}; i <= {last}; i = i + 1) begin {write} {inner} end end"
        )
    }

    fn assignment(&mut self) -> String {
        let target = self.target();
        let is_in_block = self.place == Place::Block;
        let operator = if is_in_block && self.generator.one_in(4) {
            "<="
        } else {
            "="
        };

        let mut value = self.expression();
        if is_in_block && self.generator.one_in(6) {
            value = format!("f({value}, {})", self.expression());
        }
        format!("{target} {operator} {value};")
    }

    /// A write through a variable index may lie outside the range, and is then lost.
    fn target(&mut self) -> String {
        let net = self.variable();
        let name = &net.name;
        let index = self.generator.readable_net().name;
        let count = self.generator.rng.i32(1..=net.width());

        match self.generator.rng.u8(..8) {
            0 => format!("{name}[{}]", self.generator.rng.i32(net.indices())),
            1 => format!("{name}[{index} + 0]"),
            2 => format!("{name}[{index} + 0 +: {count}]"),
            3 => format!("{name}[{} +: {count}]", net.lowest_index()),
            4 => format!("{{{}, {}}}", self.variables[1].name, self.variables[0].name),
            _ => net.name,
        }
    }

    fn variable(&mut self) -> Net {
        self.variables[self.generator.rng.usize(..self.variables.len())].clone()
    }

    fn expression(&mut self) -> String {
        let depth = self.generator.rng.u32(..3);
        self.generator.expression(depth, Literals::Any)
    }

    fn label(&mut self) -> String {
        self.label_count += 1;
        format!("block{}", self.label_count)
    }
}
