// It has the ports of undecided.v, so comparing the two asks whether that one's `y` can be 1.
module zero(input a, b, c, output y);
  assign y = a & ~a & b & c;
endmodule
