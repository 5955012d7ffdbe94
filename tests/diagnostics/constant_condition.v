module top(input a, input b, output y);
  assign y = {a, b} == 10;
endmodule
