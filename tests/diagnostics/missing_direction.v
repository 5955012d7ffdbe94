module top(a, y);
  output y;
  not (y, a);
endmodule
