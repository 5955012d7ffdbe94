// Too many inputs matter for an exact count.
module wide(input [63:0] a, output y);
  assign y = ^a;
endmodule
