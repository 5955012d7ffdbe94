// expect: {b[1] ? (b[0] ? ~a : -a) : (b[0] ? b : a), a & {4{b[3]}}}
module gate2(input [1:0] d, input en, output [1:0] q);
  assign q = d & {2{en}};
endmodule
module top(input [3:0] a, b, output [7:0] y);
  wire [3:0] rows [0:1][1:0];
  assign rows[0][0] = a, rows[0][1] = b, rows[1][0] = -a;
  assign rows[1][1][3:2] = ~a[3:2];
  not n[0:1] (rows[1][1][1:0], a[1:0]);
  assign y[7:4] = rows[b[1]][b[0]];
  gate2 u[1:0] (a, b[3], y[3:0]);
endmodule
