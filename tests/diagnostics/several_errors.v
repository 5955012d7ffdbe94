module top(input a, b, c, output x, y, z);
  wrie t;
  and (t, a b);
  assign x = (t | c;
  assign y = 4'b102;
  not (z, cc)
endmodule
