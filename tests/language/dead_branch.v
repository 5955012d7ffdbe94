// expect: {^a, ^a[2:0], ^a[1:0], a[0], b}
module top(input [3:0] a, b, output [7:0] y);
  wire [3:0] chain;
  for (genvar i = 0; i < 4; i = i + 1) assign chain[i] = a[i] ^ (i == 0 ? 1'b0 : chain[i - 1]);
  assign y = {{0{1'b1}}, chain, b};
endmodule
