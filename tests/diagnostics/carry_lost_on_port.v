module m(input [4:0] i, output [4:0] o);
  assign o = i;
endmodule
module top(input [3:0] a, b, output [4:0] y);
  m u(a + b, y);
endmodule
