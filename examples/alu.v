// An 8-bit ALU: add, subtract, AND and XOR, with flags.
module alu(input [1:0] op, input [7:0] a, b, output [7:0] y, output carry, zero);
  localparam ADD = 2'd0, SUBTRACT = 2'd1, AND = 2'd2;
  wire subtracts = op == SUBTRACT;
  wire [7:0] total, addend = b ^ {8{subtracts}};
  assign {carry, total} = a + addend + subtracts;
  assign y = op == ADD || subtracts ? total : op == AND ? a & b : a ^ b;
  assign zero = y == 0;
endmodule
