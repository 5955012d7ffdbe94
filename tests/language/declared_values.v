// expect: {3'b101, a[1], a[2] & b[2], a[3], 1'b1, a[0] ^ b[0]}
module lookup #(parameter [3:0] BITS = 0) (input [1:0] index, output o);
  reg [3:0] held = BITS;
  assign o = held[index];
endmodule

module both(output o, input left = 1'b0, input right = 1'b1);
  assign o = left & right;
endmodule

module tie(output reg high = 1);
endmodule

module top(input [3:0] a, b, output [7:0] y);
  lookup #(4'h6) exclusive({a[0], b[0]}, y[0]);
  tie one(y[1]);

  both by_name(.o(y[2]), .left(a[3]));
  both connected(y[3], a[2], b[2]);
  both by_position(y[4], a[1]);

  logic [2:0] tag = 5;
  assign y[7:5] = tag;
endmodule
