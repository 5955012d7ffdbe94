// A signed multiplier by Booth's method. Each pair of bits of `b` adds -2, -1, 0, 1 or 2 times `a`.
module booth #(parameter WIDTH = 32) (
  input signed [WIDTH-1:0] a, b,
  output reg signed [2*WIDTH-1:0] p
);
  wire [WIDTH:0] digits = {b, 1'b0};
  reg signed [2*WIDTH-1:0] row;
  reg once, twice, negative;
  integer i;

  always @* begin
    p = 0;
    for (i = 0; i < WIDTH; i = i + 2) begin
      negative = digits[i+2];
      once = digits[i+1] ^ digits[i];
      twice = !once && digits[i+2] != digits[i+1];

      row = a;
      row = ({2*WIDTH{once}} & row) | ({2*WIDTH{twice}} & (row << 1));
      p = p + ((row ^ {2*WIDTH{negative}}) << i) + ({{2*WIDTH-1{1'b0}}, negative} << i);
    end
  end
endmodule
