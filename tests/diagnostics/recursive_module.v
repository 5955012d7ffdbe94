module top(input a, input b, output y);
  top inner(a, b, y);
endmodule
