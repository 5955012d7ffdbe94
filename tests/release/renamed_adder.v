// It has none of the port names of adder.v, so only their positions can pair them.
module renamed_adder(input [3:0] p, q, output [4:0] total);
  assign total = q + p;
endmodule
