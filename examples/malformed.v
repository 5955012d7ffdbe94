// A full adder with a typo. `gatesat check` finds it.
module full_adder(input a, b, carry_in, output sum, carry_out);
  wire half, both, ripple;

  xor g0(half, a, b);
  xor g1(sum, half, carry_in);
  and g2(both, a, b);
  and g3(ripple, half, carry_in);
  or g4(carry_out, both, riple);
endmodule
