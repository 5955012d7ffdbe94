// gatesat count count_out_of_reach.v
module top(input [63:0] a, output y);
  assign y = a % 7 == 3;
endmodule
