// The paper's procedure cannot settle `y`, since its first free choice leads to a conflict.
module undecided(input a, b, c, output y);
  wire either, n, other, m;
  or  (either, a, b);
  not (n, a);
  and (m, n, c);
  or  (other, n, m);
  and (y, either, other);
endmodule
