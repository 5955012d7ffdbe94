module top(input a, b, output y, z);
  wire btoh = a & b;
  assign y = ~both;
  assign z = both;
endmodule
