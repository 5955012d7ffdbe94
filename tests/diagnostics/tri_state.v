module top(input a, input b, output y);
  bufif1 (y, a, b);
endmodule
