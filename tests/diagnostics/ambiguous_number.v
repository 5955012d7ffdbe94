module top(input a, input b, output y);
  assign y = {a, b, b, a} > 0010;
endmodule
