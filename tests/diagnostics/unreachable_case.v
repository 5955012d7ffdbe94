module top(input [1:0] select, input a, b, c, output reg y);
  always @*
    case (select)
      01: y = a;
      10: y = b;
      default: y = c;
    endcase
endmodule
