// A ripple-carry adder of any width.
module full_adder(input a, b, carry_in, output sum, carry_out);
  wire half, both, passed;
  xor (half, a, b);
  xor (sum, half, carry_in);
  and (both, a, b);
  and (passed, half, carry_in);
  or  (carry_out, both, passed);
endmodule

module adder #(parameter WIDTH = 8) (input [WIDTH-1:0] a, b, output [WIDTH:0] sum);
  wire [WIDTH:0] carry;
  assign carry[0] = 1'b0;
  genvar i;
  for (i = 0; i < WIDTH; i = i + 1) begin : stage
    full_adder add(a[i], b[i], carry[i], sum[i], carry[i+1]);
  end
  assign sum[WIDTH] = carry[WIDTH];
endmodule
