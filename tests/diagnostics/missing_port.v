module top(y);
  input a;
  output y;
  not (y, a);
endmodule
