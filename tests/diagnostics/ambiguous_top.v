// gatesat solve ambiguous_top.v
module pass(input a, output y);
  buf (y, a);
endmodule
module flip(input a, output y);
  not (y, a);
endmodule
