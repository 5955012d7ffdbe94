//! Input that is very large or very deep.

use crate::support::{Scratch, list};

/// The module `top`, with this body.
fn top(body: &str) -> String {
    format!("module top(input [7:0] a, output y);\n{body}\nendmodule\n")
}

/// `inner`, with `depth` copies of `opening` before it and as many of `closing` after it.
fn nested(depth: usize, opening: &str, inner: &str, closing: &str) -> String {
    format!("{}{inner}{}", opening.repeat(depth), closing.repeat(depth))
}

fn long_expression(terms: usize) -> String {
    let terms: Vec<_> = (0..terms).map(|term| format!("a[{}]", term % 7)).collect();
    terms.join(" ^ ")
}

/// Gates in a row from `a[7]` to `y`. Each is written before the one that drives it.
fn gate_chain(gates: usize) -> String {
    let mut body = format!("buf (n0, a[7]), (y, n{gates});\n");
    for gate in (0..gates).rev() {
        body += &format!("xor (n{}, n{gate}, a[{}]);\n", gate + 1, gate % 7);
    }
    body
}

#[test]
fn depth_costs_no_stack() {
    let bodies = [
        format!("assign y = {};", long_expression(200_000)),
        format!("assign y = {};", nested(100_000, "~({", "a[0]", "})")),
        format!("assign y = {}a[0];", "a[1] ? a[2] : ".repeat(100_000)),
        gate_chain(200_000),
    ];
    for body in bodies {
        Scratch::of(top(&body)).gatesat("solve design.v").expect(0);
    }
}

/// Modules from `m0` down to an inverter. `body` makes the body of each from the next one's name.
fn hierarchy(levels: usize, body: impl Fn(&str) -> String) -> String {
    let mut design = String::new();
    for level in 0..levels {
        let body = body(&format!("m{}", level + 1));
        design += &format!("module m{level}(input a, output y); {body} endmodule\n");
    }
    design + &format!("module m{levels}(input a, output y); not (y, a); endmodule")
}

/// Each macro uses the one before it twice, and the module uses the last.
fn doubling_macros(levels: usize) -> String {
    let mut design = String::from("`define M0 1\n");
    for level in 0..levels {
        design += &format!("`define M{} `M{level} ^ `M{level}\n", level + 1);
    }
    design + &top(&format!("assign y = `M{levels};"))
}

#[test]
fn past_a_limit_there_is_one_located_error() {
    let doubling_hierarchy = hierarchy(60, |next| {
        format!("wire t; {next} p(a, t); {next} q(t, y);")
    });
    let deep_hierarchy = hierarchy(2100, |next| format!("{next} p(a, y);"));
    let designs = [
        doubling_hierarchy,
        deep_hierarchy.clone(),
        top("assign y = &{2000000000{a}};"),
        top("wire [999999:0] t = {125000{a}}; assign y = ^(t * t);"),
        top("wire [999999:0] t [0:999999]; assign y = a[0];"),
        top(&format!("assign y = {};", nested(50_000, "a[", "0", "]"))),
        top(&nested(
            50_000,
            "if (1) begin ",
            " assign y = a[0]; ",
            "end ",
        )),
        top("for (genvar i = 0; i >= 0; i++) begin end assign y = a[0];"),
        top("reg r; integer i; always @* for (i = 0; i >= 0; i = i) r = a[0]; assign y = r;"),
        top("function automatic f(input p); f = !f(p); endfunction assign y = f(a[0]);"),
        top("reg [31:0] m [0:65535]; always @(posedge a[0]) m[{a, a}] <= a; assign y = m[a][0];"),
        top(&format!(
            "reg r; assign y = r; always @* {}",
            nested(50_000, "begin ", "r = a[0];", " end")
        )),
        top("`define SELF `SELF\nassign y = `SELF;"),
        top("`include \"design.v\""),
        doubling_macros(40),
    ];

    for design in designs {
        let run = Scratch::of(&design).gatesat(
            "check design.v --limit iterations=50000 --limit expansion=1000000 --format json",
        );
        let result = run.expect(1).json();

        let error = list(&result["diagnostics"])
            .iter()
            .find(|found| found["code"] == "limit-exceeded");
        let is_located = error.is_some_and(|error| error["labels"][0]["line"].is_u64());
        assert!(is_located, "{design:.200}\n{result:.600}");
    }

    Scratch::of(deep_hierarchy)
        .gatesat("solve design.v --limit depth=3000")
        .expect(0);
}
