// expect: {4'hf, a + b}
module add(input logic [3:0] a, b, output logic [3:0] s, output logic spare);
  assign s = a + b;
  assign spare = 1'b0;
endmodule : add
module top(input logic [3:0] a, b, output logic [7:0] y);
  logic [3:0] s;
  add u(.a, .spare(), .*);
  assign y[3:0] = s;
  assign y[7:4] = '1;
endmodule
