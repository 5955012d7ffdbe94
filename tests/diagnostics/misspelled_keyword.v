module top(input a, input b, output y);
  asign y = a & b;
endmodule
