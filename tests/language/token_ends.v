// expect: {5'd0, a == 3 ? b[0] : b[1], a[0] | b[0], a[1] & b[1]}
module top(input [3:0] a, b, output [7:0] y);
  assign y[7:3] = 0;
  assign y[2] = a==4'd3?b[0]:b[1];

  assign y[1] = a[0]
`define UNUSED 1 // A comment ends the macro, even with this: \
    | b[0];

`define BOTH(left, right) left /* This // does not. */ \
    & right
  assign y[0] = `BOTH(a[1], b[1]);
endmodule
