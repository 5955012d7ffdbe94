module top(input a, input b, output y);
  wire [2:0] t = {a, b, a};
  assign y = t[{a, b}];
endmodule
