module top(input a, input b, output y);
  always @(posedge a) y <= b;
endmodule
