// expect: {a[3:0] ^ b, a[0], a[1], a[2], a[3]}
module top(input [3:0] a, b, output [7:0] y);
  localparam N = 2 ** 2, MODE = "xor";
  genvar i;
  generate
    for (i = 0; i < N; i = i + 1) begin : flip
      wire t = a[N - 1 - i];
    end
  endgenerate
  for (genvar j = N - 1; j >= 0; j--) assign y[j] = flip[j].t;
  case (MODE)
    "and", "nand": assign y[7:4] = a & b;
    "xor": if (N < 4) assign y[7:4] = 0; else if (N == 4) xor g[3:0] (y[7:4], a, b); else assign y[7:4] = 1;
    default: assign y[7:4] = '1;
  endcase
endmodule
