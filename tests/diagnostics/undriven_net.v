module top(input a, input b, output y);
  wire both;
  and (both, a, b);
  not (y, btoh);
endmodule
