module top(input a, input b, output y);
  wire spare;
  and (y, a, b);
endmodule
