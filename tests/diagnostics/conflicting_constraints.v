// gatesat prove conflicting_constraints.v --that y --require a --require !a
module top(input a, input b, output y);
  and (y, a, b);
endmodule
