module top(input [3:0] a, output [3:0] y, z);
  for (genvar i = 0; i <= 4; i += 1) begin : bit_
    not (y[i], a[i]);
    buf (z[i], a[i]);
  end
endmodule
