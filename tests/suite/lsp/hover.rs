//! What a hover says of a net.

use super::positions::position;
use super::{HALF, TOP, codes};
use crate::support::client::Client;
use crate::support::{Scratch, list};

#[test]
fn a_hover_gives_width_driver_and_what_is_proved() {
    let scratch = Scratch::new().with("half.v", HALF);
    let mut client = Client::start(scratch.path(), &[]);
    client.open("top.v", TOP);
    let mut hover = |pattern| client.hover("top.v", position(TOP, pattern));

    assert_eq!(
        hover("] |x"),
        "input [1:0] x: 2 bits\n\
         Driven from outside the module."
    );
    assert_eq!(
        hover("g(|y"),
        "output y: 1 bit\n\
         Driven by the `or` gate `g` (line 4).\n\
         Not proved constant."
    );
    assert_eq!(
        hover("|never ="),
        "output never: 1 bit\n\
         Driven by `assign never = both[0] & both[1]` (line 5).\n\
         Proved constant: always 0."
    );
    assert_eq!(
        hover("|both;"),
        "net [1:0] both: 2 bits\n\
         Driven by port `sum` of `half h` (line 3).\n\
         Driven by port `carry` of `half h` (line 3).\n\
         Not proved constant."
    );
    assert_eq!(
        hover("|padded ="),
        "output [3:0] padded: 4 bits\n\
         Driven by `assign padded = {2'b0, x}` (line 6).\n\
         Proved constant in part: padded[3] = 0, padded[2] = 0."
    );

    assert_eq!(codes(&client.diagnostics("top.v", None)), ["constant-net"]);
}

#[test]
fn what_is_constant_only_sometimes_is_not_called_constant() {
    let source = "
        module gate #(parameter ON = 1) (input a, output y);
          assign y = a & ON;
        endmodule

        module m(
          input clock,
          input [39:0] a,
          output p, q, rare,
          output reg held,
          output [1:0] each
        );
          gate #(0) off(a[0], p);
          gate #(1) on(a[0], q);
          assign rare = a == 40'h123456789a;
          always @(posedge clock) held <= 0;
          for (genvar i = 0; i < 2; i++) begin : turn
            wire odd = i[0];
            assign each[i] = odd;
          end
        endmodule";
    let scratch = Scratch::new();
    let mut client = Client::start(scratch.path(), &[]);
    client.open("m.v", source);
    let mut hover = |pattern| client.hover("m.v", position(source, pattern));

    for pattern in ["assign |y", "|rare =", "|held <=", "wire |odd", "a[0], |q"] {
        assert!(hover(pattern).contains("Not proved constant."), "{pattern}");
    }
    assert!(hover("a[0], |p").ends_with("Proved constant: always 0."));
    assert!(hover("|each[i]").ends_with("Proved constant: always 2'b10."));
}

#[test]
fn a_hover_names_its_parameters_and_skips_branches_that_are_not_taken() {
    let source = concat!(
        "module m #(parameter ON = 1) (input clock, a, output y, output reg held);\n",
        "  if (!ON) begin : part wire t = 0; end\n",
        "  else begin : part wire t = a; end\n",
        "  assign y = part.t;\n",
        "  always @(posedge clock) held <= a;\n",
        "endmodule",
    );
    let scratch = Scratch::new();
    let mut client = Client::start(scratch.path(), &[]);
    client.open("m.v", source);

    assert_eq!(
        client.hover("m.v", position(source, "part.|t")),
        "net t: 1 bit\n\
         Driven by `a` (line 3).\n\
         Not proved constant.\n\
         This is for the default parameters."
    );
    let register = client.hover("m.v", position(source, "|held <="));
    assert!(register.contains("Driven by a flip-flop (line 5)."));

    let definitions = client.definitions("m.v", position(source, "part.|t"));
    let starts: Vec<_> = list(&definitions)
        .iter()
        .map(|found| found["range"]["start"].clone())
        .collect();
    assert_eq!(starts, [position(source, "|t = a")]);
}
