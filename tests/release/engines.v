// In each module `same` is always 1, and on one thread the engine in its name proves that first.
module by_hashing(input [31:0] a, output same);
  assign same = ^a == ^a;
endmodule

module by_simulation(input [3:0] a, b, output same);
  assign same = a * b == b * a;
endmodule

module by_search(input [23:0] a, b, output same);
  assign same = !(a < b && b < a);
endmodule

module by_sweeping(input [31:0] a, b, output same);
  assign same = a + b == (a ^ b) + ((a & b) << 1);
endmodule

module by_algebra(input [19:0] a, b, output same);
  wire [39:0] p = a * b, q = b * a;
  assign same = p == q;
endmodule

module by_bdd(input [19:0] a, b, output same);
  wire [20:0] sum = a + b;
  assign same = sum % 3'd7 == (a % 3'd7 + b % 3'd7) % 3'd7;
endmodule
