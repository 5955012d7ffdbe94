// Formula 3 of Capasso's paper (Figure 6). `--trace` prints its Tables 4 and 5.
module formula3(input x1, x2, x3, x4, output y5);
  wire y1, y2, y3, y4;
  and (y1, x2, x3);
  not (y2, x3);
  and (y3, y2, x4);
  and (y4, y3, y1);
  or  (y5, y4, x1);
endmodule
