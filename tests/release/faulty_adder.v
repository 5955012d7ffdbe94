// It differs from adder.v only for 11 + 2, and only in the lowest bit.
module faulty_adder(input [3:0] a, b, output [4:0] sum);
  assign sum = (a + b) ^ {4'b0, a == 4'd11 && b == 4'd2};
endmodule
