// expect: {4'b1110 + a, 2'b10, b[1:0]}
module offset #(parameter signed [1:0] BY = 0, parameter integer SHIFT = 0, parameter [5:2] MASK = 0)
    (input signed [3:0] a, output signed [3:0] y, output [1:0] middle);
  assign y = a + (BY <<< SHIFT);
  assign middle = MASK[4:3];
endmodule
module top(input [3:0] a, b, output [7:0] y);
  offset #(7, 1, 8'hf4) u(a, y[7:4], y[3:2]);
  assign y[1:0] = b[1:0];
endmodule
