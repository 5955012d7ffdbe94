// The paper's procedure calls y a contradiction, yet a=0 b=1 c=1 makes it 1. See docs/paper.md.
module wrong_claim(input a, b, c, output y);
  wire either, n, other, m;
  or  (either, a, b);
  not (n, a);
  and (m, n, c);
  or  (other, n, m);
  and (y, either, other);
endmodule
