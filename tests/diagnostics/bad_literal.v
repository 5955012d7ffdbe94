module top(input a, input b, output y);
  assign y = {a, b} == 2'b12;
endmodule
