module top(input a, input b, output y);
  reg q;
  always @(posedge a) begin
    if (b) q <= 0;
    q <= ~q;
  end
  assign y = q;
endmodule
