module half(input a, input b, output s, output c);
  xor (s, a, b);
  and (c, a, b);
endmodule
module top(input a, input b, output y);
  half u(.a(a), .a(b), .s(y));
endmodule
