// Each bit of `y` is 1 only if one of the options for reading a design has had its effect.
`include "included.vh"

module configured #(parameter VALUE = 0) (output [5:0] y);
  assign y[0] = `INCLUDED;
  assign y[1] = `DEFINED;
`ifdef SWITCH
  assign y[2] = 1'b1;
`else
  assign y[2] = 1'b0;
`endif
  assign y[3] = VALUE == 7;
  assign y[4] = 1'bx;
  inverter from_library(.A(1'b0), .Y(y[5]));
endmodule

module another_top(input a, output y);
  assign y = a;
endmodule
