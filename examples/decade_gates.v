// The counter of decade.v as gates and flip-flops, much as a synthesis tool would leave it.
module decade_gates(input clk, rst, en, output [3:0] q, output last);
  wire [3:0] low, toggle, sum, next;
  wire wraps, keeps;

  not invert[3:0] (low, q);
  and (last, q[3], low[2], low[1], q[0]);
  and (wraps, en, last);
  nor (keeps, rst, wraps);

  buf (toggle[0], en);
  and carry[2:0] (toggle[3:1], toggle[2:0], q[2:0]);
  xor add[3:0] (sum, q, toggle);
  and clear[3:0] (next, sum, {4{keeps}});

  flop state[3:0] (clk, next, q);
endmodule

module flop(input clk, d, output reg q);
  always @(posedge clk) q <= d;
endmodule
