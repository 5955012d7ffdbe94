// Formula 2 of Capasso's paper (Figure 2). `--trace` prints its Tables 2 and 3.
module formula2(input x1, x2, x3, output y3);
  wire y1, y2;
  or  (y1, x1, x2);
  not (y2, x3);
  and (y3, y1, y2);
endmodule
