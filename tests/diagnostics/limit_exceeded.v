module top(input a, input b, output y);
  wire [99999999:0] t = {a, b};
  assign y = &t;
endmodule
