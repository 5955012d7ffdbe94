// gatesat check unknown_parameter.v --param INVRET=1
module top(input a, input b, output y);
  parameter INVERT = 0;
  assign y = INVERT ? ~a : b;
endmodule
