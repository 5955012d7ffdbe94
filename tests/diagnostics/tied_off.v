module m(input a, b, output y);
  and (y, a, b);
endmodule
module top(input a, output tied, same);
  wire n = ~a;
  m quiet(a, 1'b0, tied);
  m loud(a, n, same);
endmodule
