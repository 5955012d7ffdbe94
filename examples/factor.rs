//! Factors a number by running a multiplier backwards: `cargo run --example factor -- 143`.

use gatesat::{Design, Values, Verdict};

const MULTIPLIER: &str = "
    module mul(input [15:0] a, b, output [31:0] p);
      assign p = a * b;
    endmodule";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let number: u16 = match std::env::args().nth(1) {
        Some(argument) => argument.parse()?,
        None => 143,
    };

    let multiplier = Design::from_verilog(MULTIPLIER)?;
    let answers = multiplier
        .ask()
        .require(&format!("p == {number}"))
        .require("a > 1 && b >= a")
        .solve()?;

    // With constraints and no output named, the only answer is whether they can hold together.
    let answer = &answers[0];
    match &answer.witness {
        Some(inputs) => println!(
            "{number} = {} * {}",
            factor(inputs, "a"),
            factor(inputs, "b")
        ),
        None if answer.verdict == Verdict::Contradiction => println!("{number} has no factors"),
        None => println!("not settled"),
    }
    Ok(())
}

fn factor(inputs: &Values, port: &str) -> u128 {
    inputs
        .number(port)
        .expect("a witness has a value for every input")
}
