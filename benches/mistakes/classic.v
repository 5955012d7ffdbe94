module half_adder(left, right, total, carry);
  input left, right;
  output total, carry;
  xor g_total(total, left, right);
  and g_carry(carry, left, right);
endmodule

module full_adder(first, second, incoming, result, outgoing);
  input first, second, incoming;
  output result, outgoing;
  wire partial, generated, passed;
  half_adder low(first, second, partial, generated);
  half_adder high(.left(partial), .right(incoming), .total(result), .carry(passed));
  or g_out(outgoing, generated, passed);
endmodule

module adder(augend, addend, answer, nothing);
  input [1:0] augend;
  input [1:0] addend;
  output [2:0] answer;
  output nothing;
  wire middle;
  wire something;
  full_adder bit0(augend[0], addend[0], 1'b0, answer[0], middle);
  full_adder bit1(.first(augend[1]), .second(addend[1]), .incoming(middle), .result(answer[1]), .outgoing(answer[2]));
  nor (something, answer[0], answer[1], answer[2]);
  not (nothing, something);
endmodule
