//! What a hover says of a parameter.

use super::positions::position;
use crate::support::Scratch;
use crate::support::client::Client;

const PASS: &str = "\
module pass #(parameter W = 4, MODE = \"slow\") (input [W-1:0] a, output [W-1:0] y);
  localparam TOP = W - 1;
  assign y = a[TOP:0];
endmodule
";

const USER: &str = "\
module user(input [7:0] a, output [7:0] y, output [1:0] z);
  pass #(.W(8), .MODE(\"fast\")) wide(a, y);
  pass #(.W(2), .MODE(\"fast\")) narrow(a[1:0], z);
endmodule
";

/// Opens the source, and returns a function from a pattern to the hover there.
fn hovers<'a>(scratch: &Scratch, source: &'a str) -> impl FnMut(&str) -> String + use<'a> {
    let mut client = Client::start(scratch.path(), &[]);
    client.open("design.sv", source);
    move |pattern| client.hover("design.sv", position(source, pattern))
}

#[test]
fn a_parameter_shows_its_declaration_and_its_default() {
    let scratch = Scratch::new();
    let mut hover = hovers(&scratch, PASS);

    for pattern in ["parameter |W", "input [|W"] {
        assert_eq!(
            hover(pattern),
            "parameter W = 4 (line 1)\nValue: 4\nThis is for the default parameters."
        );
    }
    assert_eq!(
        hover("a[|TOP"),
        "localparam TOP = W - 1 (line 2)\nValue: 3\nThis is for the default parameters."
    );
}

#[test]
fn an_override_shows_the_value_in_its_own_instance() {
    let scratch = Scratch::new().with("pass.v", PASS);
    let mut hover = hovers(&scratch, USER);

    assert_eq!(
        hover(".|W(8)"),
        "parameter W = 4 (pass.v:1)\nValue in this instance: 8"
    );
    assert_eq!(
        hover(".|W(2)"),
        "parameter W = 4 (pass.v:1)\nValue in this instance: 2"
    );
}

#[test]
fn a_parameter_lists_the_values_that_instances_give_it() {
    let scratch = Scratch::new();
    let source = format!("{PASS}{USER}");
    let mut hover = hovers(&scratch, &source);

    assert_eq!(
        hover("localparam |TOP"),
        "localparam TOP = W - 1 (line 2)\n\
         The module's instances give it different values: 7, 1"
    );
    assert_eq!(
        hover(", |MODE"),
        "parameter MODE = \"slow\" (line 1)\n\
         Value: \"fast\"\n\
         This is for the parameters that its instances in this design have."
    );
}

const KINDS: &str = "\
`define BASE 100
module m(input a, output y);
  localparam [7:0] SMALL = {4'd0, 4'd1}, // the other parameter follows;
                   LARGE = (`BASE + 0) * (1 + 1);
  localparam integer DOWN = -3;
  localparam PATTERN = 4'b1x0z, HUGE = {2{36'h1}};
  localparam real DELAY = 1.5;
  typedef enum logic [1:0] {IDLE, BUSY} state_t;
  for (genvar i = 0; i < 10; i++) begin : turn localparam TWICE = 2 * i; end
  if (0) begin : never localparam SPARE = 1; end
  assign y = a;
endmodule
";

#[test]
fn each_kind_of_declaration_and_value_is_shown() {
    let scratch = Scratch::new();
    let mut hover = hovers(&scratch, KINDS);

    assert_eq!(
        hover("|LARGE"),
        "localparam [7:0] LARGE = (`BASE + 0) * (1 + 1) (line 4)\nValue: 200 (8'hc8)"
    );
    assert_eq!(
        hover("|DOWN"),
        "localparam integer DOWN = -3 (line 5)\nValue: -3"
    );
    assert_eq!(hover("|BUSY"), "constant BUSY (line 8)\nValue: 1 (2'h1)");

    assert!(hover("|PATTERN").ends_with("Value: 4'b1x0z"));
    assert!(hover("|HUGE").ends_with("Value: 72'h000000001000000001"));
    assert!(hover("|DELAY").ends_with("it is a real number, or has an error."));
    assert!(hover("|SPARE").ends_with("this part is not used, or has an error."));
    assert!(hover("|TWICE").ends_with(
        "The turns of a loop give it different values: 0, 2, 4, 6, 8, 10, 12, 14 and 2 more"
    ));
}

#[test]
fn a_parameter_needs_neither_a_module_around_it_nor_a_keyword() {
    let source = "localparam LOW = 1;\n\
        module m #(W = 2) (input [W:LOW] a, output y); assign y = ^a; endmodule";
    let scratch = Scratch::new();
    let mut hover = hovers(&scratch, source);

    for pattern in ["|LOW =", "W:|LOW"] {
        assert!(hover(pattern).starts_with("localparam LOW = 1 (line 1)\nValue: 1"));
    }
    assert!(hover("[|W").starts_with("W = 2 (line 2)\nValue: 2"));
}
