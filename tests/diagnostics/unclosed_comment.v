module top(input a, input b, output y);
  /* the carry
  and (y, a, b);
endmodule
