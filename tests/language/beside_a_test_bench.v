// expect: a * b
module tester;
  reg [3:0] a = 0, b;
  wire [7:0] y;
  integer k;
  top dut(a, b, y);
  task show; input [7:0] v; $display("%d; endmodule", v); endtask
  initial begin : run
    for (k = 0; k < 4; k = k + 1) begin #1 b = k; case (k) 0: a = 1; default: show(y); endcase end
  end
  always @(*) if (a) k = 1; else k = 2;
endmodule
module model(input [3:0] a, b, output reg [7:0] y);
  function [7:0] times(input [3:0] p, q); times = p * q; endfunction
  always @* y = times(a, b);
endmodule
module top(input [3:0] a, b, output [7:0] y);
  assign y = a * b;
endmodule
