module top(input a, input b, output y);
  wire [1:0] t = {a, b};
  assign y = t[2];
endmodule
