module constant #(parameter [7:0] VALUE = 0) (output [7:0] y);
  assign y = VALUE;
endmodule

module top(output [7:0] shifted, negative);
  constant #(.VALUE(1'b1 << 3)) first(shifted);
  constant #(.VALUE(-1)) second(negative);
endmodule
