// Counts from 0 to 9 while it is enabled, and then starts again.
module decade(input clk, rst, en, output reg [3:0] q, output last);
  assign last = q == 9;

  always @(posedge clk)
    if (rst) q <= 0;
    else if (en) q <= last ? 4'd0 : q + 4'd1;
endmodule
