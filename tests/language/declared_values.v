// expect: {6'd5, 1'b1, a[0] ^ b[0]}
module lookup #(parameter [3:0] BITS = 0) (input [1:0] index, output o);
  reg [3:0] held = BITS;
  assign o = held[index];
endmodule

module tie(output reg high = 1);
endmodule

module top(input [3:0] a, b, output [7:0] y);
  lookup #(4'h6) exclusive({a[0], b[0]}, y[0]);
  tie one(y[1]);

  logic [5:0] tag = 5;
  assign y[7:2] = tag;
endmodule
