module top(input [1:0] select, input a, b, c, output reg y);
  always @*
    case (select)
      0: y = a;
      1: y = b;
      2: y = c;
    endcase
endmodule
