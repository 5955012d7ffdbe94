module half(input a, output y);
  not (y, b);
endmodule
module top(input a, output [2:0] y);
  half u[2:0] (a, y);
endmodule
