// expect: {4'd0, 2'b01, 1'b0, a[0]}
module top(input [3:0] a, b, output [7:0] y);
  localparam bit ON = 1;
  localparam logic LOW = 2, HIGH = 3;
  localparam SLOW = 2 * 0.5, START = {4{1'bx}};

  assign y[7:2] = {4'd0, LOW, HIGH};
  assign y[1] = ~ON != 1'b0;
  if (~ON) assign y[0] = b[0];
  else assign y[0] = a[0];
endmodule
