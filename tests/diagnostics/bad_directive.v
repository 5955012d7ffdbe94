module top(input a, input b, output y);
  `ifdef FAST
  assign y = a;
  `else
  assign y = b;
endmodule
