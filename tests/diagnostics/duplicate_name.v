module top(input a, input b, output y);
  wire t;
  and g1(t, a, b);
  not g1(y, t);
endmodule
