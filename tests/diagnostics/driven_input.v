module top(input a, input b, output y);
  and (a, b, y);
endmodule
