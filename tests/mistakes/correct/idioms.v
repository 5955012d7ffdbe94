// What correct designs often have. None of it gets a warning.
module half_adder(input a, b, output sum, carry);
  assign {carry, sum} = a + b;
endmodule

module idioms #(parameter DEPTH = 5, TRACE = 0) (
  input clk, rst, in, carry_in,
  input [3:0] a, b,
  output [7:0] wide, square,
  output odd, parity, visible, full,
  output [3:0] low, head, onehot,
  output reg [3:0] shifter, grade
);
  assign wide = a;
  assign square = a * a;
  assign parity = a[0] + b[0] + carry_in;
  assign visible = a >= 0 && a < 10 && b[1:0] == 2 & in;
  assign onehot = 1 << DEPTH - 3;

  wire spare, overflow;
  half_adder u1(in, carry_in, odd, spare);
  assign {overflow, low} = a + b;

  wire traced = in ^ odd;
  if (TRACE) assign full = traced;

  reg [3:0] memory [0:DEPTH-1];
  reg [2:0] pointer;
  assign head = memory[pointer];
  if (!TRACE) assign full = pointer == DEPTH - 1;

  always @(posedge clk) begin
    shifter <= {shifter, in};
    pointer <= pointer + 1;
    if (full) pointer <= 0;
    if (rst) begin
      shifter <= 0;
      pointer <= 0;
    end
    memory[pointer] <= a;
  end

  integer i;
  always @* begin
    grade = 0;
    if (a > 12) grade = 3;
    else if (a > 8) grade = 2;
    else if (a <= 8) grade = 1;
    for (i = 0; i < 8; i = i + 1)
      if (b[1:0] == i) grade = grade + i;
  end
endmodule
