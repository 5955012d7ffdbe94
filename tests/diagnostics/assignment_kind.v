module top(input a, input b, output y);
  reg p, q;
  always @(posedge a) begin
    p = b;
    q = p;
  end
  assign y = q;
endmodule
