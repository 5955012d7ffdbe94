module top(input a, input b, output y);
  wire both = a & b;
  assign y = ~btoh;
endmodule
