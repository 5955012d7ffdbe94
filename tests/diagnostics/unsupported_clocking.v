// gatesat solve unsupported_clocking.v --reachable
module top(input clk, d, output reg p, q);
  always @(posedge clk) p <= d;
  always @(negedge clk) q <= p;
endmodule
