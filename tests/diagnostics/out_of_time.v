// gatesat stats out_of_time.v --timeout 0
module top(input [2399:0] a, b, output [2399:0] p);
  assign p = a * b;
endmodule
