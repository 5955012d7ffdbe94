module top(input a, input b, output y);
  reg q;
  always @(posedge a) begin
    if (b);
      q <= ~q;
  end
  assign y = q;
endmodule
