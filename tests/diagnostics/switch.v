module top(input a, input b, output y);
  nmos (y, a, b);
endmodule
