module top(input a, input b, output y);
  assign y = a & 1’b1 | b;
endmodule
