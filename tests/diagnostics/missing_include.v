module top(input a, input b, output y);
  `include "gates.vh"
  and (y, a, b);
endmodule
