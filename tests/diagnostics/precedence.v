module top(input a, input b, output y);
  assign y = 0 < {a, b} < 2;
endmodule
