module top(input a, input b, output y);
  wire t;
  and (t, a, y);
  or (y, t, b);
endmodule
