// expect: {2'd2, 2'd1, 2'd3, a[1] | b[1], a[0] ^ b[0]}
module lookup(input [1:0] index, output o);
  parameter [3:0] BITS = 0;
  assign o = BITS[index];
endmodule

module wrapper(input [1:0] index, output o);
  lookup inner(index, o);
endmodule

module constant #(parameter VALUE = 0) (output [1:0] o);
  assign o = VALUE;
endmodule

module top(input [3:0] a, b, output [7:0] y);
  localparam XOR = 4'h6;
  defparam first.BITS = XOR, top.second.inner.BITS = 4'he;

  lookup #(4'h8) first({a[0], b[0]}, y[0]);
  wrapper second({a[1], b[1]}, y[1]);
  constant #(3) third(y[3:2]);

  for (genvar i = 0; i < 2; i = i + 1) begin : turn
    constant each(y[4 + 2 * i +: 2]);
  end
  defparam turn[0].each.VALUE = 1;
  defparam turn[1].each.VALUE = 2;
endmodule
