// expect: a[0] + a[1] + a[2] + a[3] + b[0] + b[1] + b[2] + b[3]
module ones #(parameter N = 1, localparam W = $clog2(N + 1)) (input [N-1:0] bits, output [W-1:0] count);
  if (N == 1) begin
    assign count = bits;
  end else begin : halves
    wire [$clog2(N / 2 + 1)-1:0] low;
    wire [$clog2(N - N / 2 + 1)-1:0] high;
    ones #(N / 2) u_low(bits[0 +: N / 2], low);
    ones #(.N(N - N / 2)) u_high(.count(high), .bits(bits[N-1 -: N - N / 2]));
    assign count = low + high;
  end
endmodule
module top(input [3:0] a, b, output [7:0] y);
  ones #(8) all({a, b}, y[3:0]);
  assign y[7:4] = '0;
endmodule
