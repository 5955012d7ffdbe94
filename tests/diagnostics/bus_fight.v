module top(input first, second, a, b, output y);
  bufif1 (y, a, first);
  assign y = second ? b : 1'bz;
  pulldown (y);
endmodule
