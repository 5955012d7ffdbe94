// gatesat count count_out_of_reach.v
module top(input [2047:0] a, b, output y);
  assign y = a < b;
endmodule
