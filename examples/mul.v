// A multiplier. Run backwards, it factors.
module mul #(parameter WIDTH = 8) (input [WIDTH-1:0] a, b, output [2*WIDTH-1:0] p);
  assign p = a * b;
endmodule
