// Formula 1 of Capasso's paper.
module formula1(input x1, x2, x3, x4, x5, output y10);
  wire y1, y2, y3, y4, y5, y6, y7, y8, y9;
  and (y1, x1, x4);
  not (y2, x4);
  not (y3, x5);
  or  (y4, y1, x2);
  not (y5, x2);
  and (y6, x3, y2);
  or  (y7, y5, y6);
  and (y8, y4, y7);
  and (y9, y7, y3);
  and (y10, y8, y9);
endmodule
