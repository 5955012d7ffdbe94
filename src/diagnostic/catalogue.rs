//! Every diagnostic: its code, its usual severity, what it means, and an example with its cure.

use super::Severity;

pub(crate) struct Entry {
    pub name: &'static str,
    pub severity: Severity,
    pub meaning: &'static str,
    pub example: Example,
}

/// Verilog that is not a whole module is the body of `module top(input a, input b, output y)`.
pub(crate) enum Example {
    /// A file's name, its text with the mistake, and its mended text.
    Source(&'static str, &'static str, &'static str),
    /// The text of `design.v`, a command with the mistake, and the mended command.
    Command(&'static str, &'static str, &'static str),
}

macro_rules! catalogue {
    ($($code:ident $name:literal $severity:ident $meaning:literal $kind:ident $parts:tt)*) => {
        /// Codes about reading the text come first. See [`Code::is_about_meaning`].
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) enum Code {
            $($code),*
        }

        impl Code {
            pub const ALL: &[Self] = &[$(Self::$code),*];

            pub fn entry(self) -> Entry {
                match self {
                    $(Self::$code => Entry {
                        name: $name,
                        severity: Severity::$severity,
                        meaning: $meaning,
                        example: Example::$kind $parts,
                    }),*
                }
            }
        }
    };
}

impl Code {
    pub fn name(self) -> &'static str {
        self.entry().name
    }

    /// Such a fault may follow from one in reading the text, so it is shown after those.
    pub fn is_about_meaning(self) -> bool {
        self >= Self::NoModule
    }
}

catalogue! {
    UnexpectedCharacter "unexpected-character" Error
        "A character has no meaning in Verilog. Slides and word processors turn quotes, dashes and spaces \
         into lookalikes."
        Source("design.v", "assign y = a & 1’b1 | b;", "assign y = a & 1'b1 | b;")

    UnclosedComment "unclosed-comment" Error
        "A comment, attribute or string starts and never ends."
        Source("design.v", "/* the carry\nand (y, a, b);", "/* the carry */\nand (y, a, b);")

    BadLiteral "bad-literal" Error
        "A number is malformed. It is a width, an apostrophe, a base (`b`, `o`, `d` or `h`) and digits of \
         that base."
        Source("design.v", "assign y = {a, b} == 2'b12;", "assign y = {a, b} == 2'b10;")

    TruncatedLiteral "truncated-literal" Warning
        "A number's value does not fit in its width, so its high bits are dropped."
        Source("design.v", "assign y = {a, b} == 2'd6;", "assign y = {a, b} == 2'd2;")

    MissingSemicolon "missing-semicolon" Error
        "A statement does not end with `;`."
        Source("design.v", "wire t\nand (t, a, b);\nnot (y, t);", "wire t;\nand (t, a, b);\nnot (y, t);")

    MissingComma "missing-comma" Error
        "Two members of a list have no `,` between them."
        Source("design.v", "and (y a, b);", "and (y, a, b);")

    TrailingComma "trailing-comma" Warning
        "A comma follows the last port or connection. gatesat ignores it, but other tools refuse it or read \
         one more port."
        Source(
        "design.v",
        "module top(input a, output y,);\n  not (y, a);\nendmodule",
        "module top(input a, output y);\n  not (y, a);\nendmodule",
        )

    UnbalancedBracket "unbalanced-bracket" Error
        "A bracket is never closed, is closed by the wrong kind, or closes nothing."
        Source("design.v", "assign y = ~(a & b;", "assign y = ~(a & b);")

    MissingEnd "missing-end" Error
        "A module, block or region lacks its closing word."
        Source(
        "design.v",
        "module top(input a, output y);\n  not (y, a);",
        "module top(input a, output y);\n  not (y, a);\nendmodule",
        )

    MisspelledKeyword "misspelled-keyword" Error
        "A word is one slip away from the keyword or gate that belongs there. Keywords are in lower case."
        Source("design.v", "asign y = a & b;", "assign y = a & b;")

    KeywordAsName "keyword-as-name" Error
        "A keyword stands where a name belongs. Choose another name, or escape it with a backslash before \
         and a space after."
        Source(
        "design.v",
        "wire table;\nand (table, a, b);\nnot (y, table);",
        "wire both;\nand (both, a, b);\nnot (y, both);",
        )

    SyntaxError "syntax-error" Error
        "A statement does not follow the grammar, in a way that no other code covers."
        Source("design.v", "assign y = a & ;", "assign y = a & b;")

    UnknownMacro "unknown-macro" Error
        "A name with a backtick is neither a directive nor a macro that is defined before it."
        Source("design.v", "assign y = `BOTH;", "`define BOTH a & b\nassign y = `BOTH;")

    BadDirective "bad-directive" Error
        "A directive or a macro call is malformed, or a condition is not closed."
        Source(
        "design.v",
        "`ifdef FAST\nassign y = a;\n`else\nassign y = b;",
        "`ifdef FAST\nassign y = a;\n`else\nassign y = b;\n`endif",
        )

    MissingInclude "missing-include" Error
        "An included file cannot be found or read. It is looked for beside the including file, in each `-I` \
         folder, and in the current folder."
        Source("design.v", "`include \"gates.vh\"\nand (y, a, b);", "and (y, a, b);")

    MalformedFile "malformed-file" Error
        "A line of a BLIF, BENCH, AIGER or Liberty file does not follow its format."
        Source("design.bench", "INPUT(a)\nOUTPUT(y)\ny = NOTT(a)", "INPUT(a)\nOUTPUT(y)\ny = NOT(a)")

    Unsupported "unsupported" Error
        "The construct is legal, but outside what gatesat reads. Yosys turns behavioural code into a \
         netlist; the message gives the command."
        Source(
        "design.v",
        "module top(input a, input b, output reg y);\n  always @(*) y = a & b;\nendmodule",
        "module top(input a, input b, output y);\n  assign y = a & b;\nendmodule",
        )

    TriState "tri-state" Error
        "Tri-state gates, switches and wired nets need more values than 0 and 1."
        Source("design.v", "bufif1 (y, a, b);", "assign y = b ? a : 1'b0;")

    LimitExceeded "limit-exceeded" Error
        "The design passes a limit on width, depth, size, loop turns or macro expansion. `--limit NAME=N` \
         raises it."
        Source("design.v", "wire [99999999:0] t = {a, b};\nassign y = &t;", "wire [1:0] t = {a, b};\nassign y = &t;")

    NoModule "no-module" Error
        "A file is empty, or no module has ports. A module without ports is taken for a test bench."
        Source("design.v", "module top;\nendmodule", "not (y, a);")

    AmbiguousTop "ambiguous-top" Error
        "Several modules are instantiated by no other. Choose one with `--top`. `check` needs no choice, and \
         checks them all."
        Command(
        "module pass(input a, output y);\n  buf (y, a);\nendmodule\nmodule flip(input a, output y);\n  not \
         (y, a);\nendmodule",
        "solve design.v",
        "solve design.v --top flip",
        )

    UnknownModule "unknown-module" Error
        "No file defines the module of an instance. Cells of a library come from `--lib`. A missing module \
         is reported at its first instance only."
        Source(
        "design.v",
        "module half(input a, input b, output s, output c);\n  xor (s, a, b);\n  and (c, a, \
         b);\nendmodule\nmodule top(input a, input b, output y);\n  hlaf u(a, b, y, );\nendmodule",
        "module half(input a, input b, output s, output c);\n  xor (s, a, b);\n  and (c, a, \
         b);\nendmodule\nmodule top(input a, input b, output y);\n  half u(a, b, y, );\nendmodule",
        )

    UnknownParameter "unknown-parameter" Error
        "An instance or `--param` sets a parameter that the module does not have, or a local one."
        Command(
        "parameter INVERT = 0;\nassign y = INVERT ? ~a : b;",
        "check design.v --param INVRET=1",
        "check design.v --param INVERT=1",
        )

    UnknownPort "unknown-port" Error
        "An instance connects a port that its module does not have."
        Source(
        "design.v",
        "module half(input a, input b, output s, output c);\n  xor (s, a, b);\n  and (c, a, \
         b);\nendmodule\nmodule top(input a, input b, output y);\n  half u(.a(a), .b(b), .sum(y));\nendmodule",
        "module half(input a, input b, output s, output c);\n  xor (s, a, b);\n  and (c, a, \
         b);\nendmodule\nmodule top(input a, input b, output y);\n  half u(.a(a), .b(b), .s(y));\nendmodule",
        )

    UnknownNet "unknown-net" Error
        "A name is not declared, or is not a net. A net is implicit only on a terminal, on a port, or on the \
         left of `assign`."
        Source("design.v", "wire both = a & b;\nassign y = ~btoh;", "wire both = a & b;\nassign y = ~both;")

    DuplicateName "duplicate-name" Error
        "Two things in one scope have one name, or a port's two declarations disagree."
        Source("design.v", "wire t;\nand g1(t, a, b);\nnot g1(y, t);", "wire t;\nand g1(t, a, b);\nnot g2(y, t);")

    MissingDirection "missing-direction" Error
        "A port in the header is declared as neither an input nor an output."
        Source(
        "design.v",
        "module top(a, y);\n  output y;\n  not (y, a);\nendmodule",
        "module top(a, y);\n  input a;\n  output y;\n  not (y, a);\nendmodule",
        )

    MissingPort "missing-port" Error
        "A net is declared as an input or output, but the header does not list it."
        Source(
        "design.v",
        "module top(y);\n  input a;\n  output y;\n  not (y, a);\nendmodule",
        "module top(a, y);\n  input a;\n  output y;\n  not (y, a);\nendmodule",
        )

    DuplicateConnection "duplicate-connection" Error
        "An instance names one port or parameter twice."
        Source(
        "design.v",
        "module half(input a, input b, output s, output c);\n  xor (s, a, b);\n  and (c, a, \
         b);\nendmodule\nmodule top(input a, input b, output y);\n  half u(.a(a), .a(b), .s(y));\nendmodule",
        "module half(input a, input b, output s, output c);\n  xor (s, a, b);\n  and (c, a, \
         b);\nendmodule\nmodule top(input a, input b, output y);\n  half u(.a(a), .b(b), .s(y));\nendmodule",
        )

    ConnectionCount "connection-count" Error
        "A gate has no input, or an instance by position has too many or too few connections. Leaving off \
         only outputs is a warning."
        Source(
        "design.v",
        "module half(input a, input b, output s, output c);\n  xor (s, a, b);\n  and (c, a, \
         b);\nendmodule\nmodule top(input a, input b, output y);\n  half u(a, b, y, , );\nendmodule",
        "module half(input a, input b, output s, output c);\n  xor (s, a, b);\n  and (c, a, \
         b);\nendmodule\nmodule top(input a, input b, output y);\n  half u(a, b, y, );\nendmodule",
        )

    ConnectionWidth "connection-width" Error
        "A gate's terminal is wider than one bit, or a connection cannot be shared out over an array of \
         instances."
        Source("design.v", "and (y, {a, b});", "and (y, a, b);")

    OpenInput "open-input" Error
        "An instance leaves an input unconnected. It is an error if that reaches an output, and otherwise a \
         warning."
        Source(
        "design.v",
        "module half(input a, input b, output s, output c);\n  xor (s, a, b);\n  and (c, a, \
         b);\nendmodule\nmodule top(input a, input b, output y);\n  half u(.a(a), .s(y));\nendmodule",
        "module half(input a, input b, output s, output c);\n  xor (s, a, b);\n  and (c, a, \
         b);\nendmodule\nmodule top(input a, input b, output y);\n  half u(.a(a), .b(b), .s(y));\nendmodule",
        )

    SelectOutOfRange "select-out-of-range" Error
        "A constant index is outside the declared range, or the net has no range."
        Source("design.v", "wire [1:0] t = {a, b};\nassign y = t[2];", "wire [1:0] t = {a, b};\nassign y = t[1];")

    ReversedSelect "reversed-select" Error
        "A part select must run in the direction of the declared range."
        Source(
        "design.v",
        "wire [1:0] t = {a, b};\nassign y = t[0:1] == 2'd1;",
        "wire [1:0] t = {a, b};\nassign y = t[1:0] == 2'd1;",
        )

    NotConstant "not-constant" Error
        "A range, parameter, replication count, generate condition or driven index depends on a net or on \
         `x`."
        Source("design.v", "assign y = &{a{b}};", "assign y = &{2{b}};")

    NotAssignable "not-assignable" Error
        "Something that is not a net stands where a value is driven."
        Source("design.v", "and (~y, a, b);", "nand (y, a, b);")

    BadExpression "bad-expression" Error
        "An expression has no width or no value: a number without a width in a concatenation, a whole array, \
         or a constant divided by zero."
        Source("design.v", "assign y = &{a, b, 1};", "assign y = &{a, b, 1'b1};")

    BadTable "bad-table" Error
        "A row of a primitive's table is malformed, or two rows disagree."
        Source(
        "design.v",
        "primitive flip(output y, input a);\n  table\n    0 : 1;\n    ? : 0;\n  endtable\nendprimitive",
        "primitive flip(output y, input a);\n  table\n    0 : 1;\n    1 : 0;\n  endtable\nendprimitive",
        )

    RecursiveModule "recursive-module" Error
        "A module contains itself, directly or through others, and no parameter ends the recursion."
        Source("design.v", "top inner(a, b, y);", "and (y, a, b);")

    DrivenInput "driven-input" Error
        "A module drives one of its own inputs. Often a gate's terminals are in the wrong order: the output \
         comes first."
        Source("design.v", "and (a, b, y);", "and (y, a, b);")

    MultipleDrivers "multiple-drivers" Error
        "Two gates, instances or assignments drive one bit."
        Source("design.v", "buf (y, a);\nbuf (y, b);", "or (y, a, b);")

    CombinationalLoop "combinational-loop" Error
        "A bit depends on itself with no flip-flop on the way, so it has no value. Loops are judged bit by \
         bit."
        Source("design.v", "wire t;\nand (t, a, y);\nor (y, t, b);", "wire t;\nand (t, a, b);\nor (y, t, b);")

    UndrivenNet "undriven-net" Error
        "A net is read, or is an output, and nothing drives it. It is an error if it reaches an output and \
         `--x-as` gives it no value, and otherwise a warning."
        Source(
        "design.v",
        "wire both;\nand (both, a, b);\nnot (y, btoh);",
        "wire both;\nand (both, a, b);\nnot (y, both);",
        )

    UnknownValue "unknown-value" Error
        "An `x` or `z` reaches an output that is asked about. `--x-as 0` or `--x-as 1` gives it a value."
        Source("design.v", "assign y = a ? b : 1'bx;", "assign y = a ? b : 1'b0;")

    WidthMismatch "width-mismatch" Warning
        "A value loses bits or is padded. Constants, carries, products, shifts and signed values may widen \
         without a warning."
        Source("design.v", "assign y = {a, b};", "assign y = &{a, b};")

    UndefinedResult "undefined-result" Warning
        "A divisor may be 0, or an index out of range. Verilog then gives `x`; gatesat gives 0, or the value \
         of `--x-as`."
        Source(
        "design.v",
        "wire [2:0] t = {a, b, a};\nassign y = t[{a, b}];",
        "wire [3:0] t = {b, a, b, a};\nassign y = t[{a, b}];",
        )

    NotPortable "not-portable" Warning
        "The meaning is clear, but a Verilog simulator refuses it: a `reg` with a continuous driver, a flip-flop that \
         is not a `reg`, or a loop variable that is not a `genvar`."
        Source("design.v", "always @(posedge a) y <= b;", "reg q;\nalways @(posedge a) q <= b;\nassign y = q;")

    UnusedNet "unused-net" Warning
        "Nothing reads any bit of a net. Inputs, and an instance's outputs on nets with `unused` or \
         `unconnected` in their names, are exempt."
        Source("design.v", "wire spare;\nand (y, a, b);", "and (y, a, b);")

    ConstantNet "constant-net" Warning
        "A net is proved to be always 0 or always 1, though it is not written as a constant. Only `check` \
         looks for this. A module that is constant only where an input is tied off is not reported."
        Source("design.v", "wire n;\nnot (n, a);\nand (y, a, n);", "wire n;\nnot (n, b);\nand (y, a, n);")

    PortMismatch "port-mismatch" Error
        "The ports of two designs cannot be paired, so they cannot be compared. `--match position` pairs them in order."
        Command(
        "module first(input a, output y);\n  not (y, a);\nendmodule\nmodule second(input x, output y);\n  \
         assign y = !x;\nendmodule",
        "equiv design.v --left-top first --right-top second",
        "equiv design.v --left-top first --right-top second --match position",
        )

    ConflictingConstraints "conflicting-constraints" Error
        "No input meets all the constraints, so anything at all would hold under them. For `solve` and `count`, whose \
         answer says as much, it is a warning."
        Command("and (y, a, b);", "prove design.v --that y --require a --require !a", "prove design.v --that y --require a --require b")

    CountOutOfReach "count-out-of-reach" Warning
        "An exact count would try too many patterns. Write the question as CNF, and give it to a model counter."
        Command(
        "module top(input [63:0] a, output y);\n  assign y = a % 7 == 3;\nendmodule",
        "count design.v",
        "convert design.v -o design.cnf",
        )

    OutOfTime "out-of-time" Warning
        "`--timeout` passed while the design was still being read or elaborated. Nothing is settled, and the exit \
         status is 3."
        Command(
        "module top #(parameter N = 2400) (input [N-1:0] a, b, output [N-1:0] p);\n  assign p = a * b;\nendmodule",
        "stats design.v --timeout 0",
        "stats design.v --timeout 10 --param N=8",
        )

    ForcedValue "forced-value" Note
        "The answer to `--why`: the gates and constraints that leave no other value. Without any one of them there \
         would be another, unless the note says that it is not minimal."
        Command("assign y = a & b & ~a;", "solve design.v --why", "solve design.v")

    SolverFailed "solver-failed" Error
        "The external solver cannot be started, crashed, or gave an answer that is garbled or wrong. There is then \
         no verdict."
        Command("and (y, a, b);", "solve design.v --engine external --external-solver no-such-solver", "solve design.v")

    UnreadableFile "unreadable-file" Error
        "A file is missing, is a folder, is not text, or may not be read."
        Command("and (y, a, b);", "check desing.v", "check design.v")

    UnwritableFile "unwritable-file" Error
        "A file cannot be written. It is left as it was."
        Command("and (y, a, b);", "convert design.v -o nowhere/design.blif", "convert design.v -o design.blif")

    BadArgument "bad-argument" Error
        "An option is malformed, or names something that the design does not have."
        Command("and (y, a, b);", "eval design.v --set a=2", "eval design.v --set a=1")
}
