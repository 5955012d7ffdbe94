//! Factors a number by running a multiplier backwards: `cargo run --example factor -- 143`.

use gatesat::{Design, Verdict};

const MULTIPLIER: &str =
    "module mul(input [15:0] a, b, output [31:0] p); assign p = a * b; endmodule";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let number: u16 = std::env::args()
        .nth(1)
        .map_or(Ok(143), |text| text.parse())?;
    let design = Design::from_verilog(MULTIPLIER)?;
    let answer = design
        .ask()
        .require(&format!("p == {number}"))
        .require("a > 1 && b >= a")
        .solve()?
        .remove(0);
    let factors = answer
        .witness
        .and_then(|inputs| inputs.number("a").zip(inputs.number("b")));
    match (factors, answer.verdict) {
        (Some((a, b)), _) => println!("{number} = {a} * {b}"),
        (None, Verdict::Contradiction) => println!("{number} has no factors"),
        (None, _) => println!("not settled"),
    }
    Ok(())
}
