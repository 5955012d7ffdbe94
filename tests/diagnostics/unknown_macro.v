module top(input a, input b, output y);
  assign y = `BOTH;
endmodule
