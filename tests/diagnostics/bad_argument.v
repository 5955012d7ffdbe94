// gatesat eval bad_argument.v --set a=2
module top(input a, input b, output y);
  and (y, a, b);
endmodule
