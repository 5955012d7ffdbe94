module top(input a, input b, output y);
  wire n;
  not (n, a);
  and (y, a, n);
endmodule
