`define W 4;
module top #(parameter N = `W, K = 1) (input [N-1:0] a, output y);
  assign y = a[K];
endmodule
