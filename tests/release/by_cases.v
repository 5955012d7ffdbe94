// The paper's procedure cannot settle `y`. It is always 0, but only a split into cases shows that.
module by_cases(input a, b, c, output y);
  assign y = (a | b | c) & (a | b | ~c) & (a | ~b | c) & (a | ~b | ~c)
           & (~a | b | c) & (~a | b | ~c) & (~a | ~b | c) & (~a | ~b | ~c);
endmodule
