// One output for each verdict that `solve` can reach. Only a=1 b=0 makes `sometimes` 1.
module verdicts(input a, b, output sometimes, never, ever);
  assign sometimes = a & ~b;
  assign never = sometimes & b;
  assign ever = ~sometimes | a;
endmodule
