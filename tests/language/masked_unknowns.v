// expect: {6'd0, a[0] ? b[0] : b[1], a[1]}
module top(input [3:0] a, b, output [7:0] y);
  assign y[7:2] = 0;
  assign y[1] = a[0] ? b[0] : !a[0] ? b[1] : 1'bx;

  assign y[0] = a[2] ? a[1] : a[2] ? 1'bz : a[1];
endmodule
