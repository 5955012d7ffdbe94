// Too many inputs matter for an exact count.
module wide(input [2047:0] a, b, output y);
  assign y = a < b;
endmodule
