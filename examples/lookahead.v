// A carry-lookahead adder in blocks of four bits, with one planted bug. Compare it with adder.v.
module block(input [3:0] a, b, input carry_in, output [3:0] sum, output carry_out);
  wire [3:0] g = a & b, p = a ^ b;
  wire c1 = g[0] | p[0] & carry_in;
  wire c2 = g[1] | p[1] & g[0] | &p[1:0] & carry_in;
  wire c3 = g[2] | p[2] & g[1] | &p[2:1] & g[0] | &p[1:0] & carry_in;
  assign carry_out = g[3] | p[3] & g[2] | &p[3:2] & g[1] | &p[3:1] & g[0] | &p & carry_in;
  assign sum = p ^ {c3, c2, c1, carry_in};
endmodule

module lookahead(input [7:0] a, b, output [8:0] sum);
  wire middle;
  block low(a[3:0], b[3:0], 1'b0, sum[3:0], middle);
  block high(a[7:4], b[7:4], middle, sum[7:4], sum[8]);
endmodule
