module top(input a, input b, output y);
  and (~y, a, b);
endmodule
