module top(input a, input b, output y);
  buf (y, a);
  buf (y, b);
endmodule
