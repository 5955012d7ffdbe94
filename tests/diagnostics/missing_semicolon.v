module top(input a, input b, output y);
  wire t
  and (t, a, b);
  not (y, t);
endmodule
