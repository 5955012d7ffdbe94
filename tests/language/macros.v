// expect: {a > b ? a : b, 4'd9}
`timescale 1ns / 1ps
`default_nettype none
`define W 4
`define MAX(p, q) ((p) > (q) ? \
                   (p) : (q)) // not part of the macro
`ifndef W
  this is never read
`elsif MAX
  `ifdef MISSING
    `define NINE 0
  `else
    `define NINE `W'd9
  `endif
`endif
`celldefine
module top(input wire [`W-1:0] a, b, output wire [2*`W-1:0] y);
  assign y = {`MAX(a, `MAX(b, {a[3:2], a[1:0]})), `NINE};
endmodule
`endcelldefine
`undef W
`resetall
