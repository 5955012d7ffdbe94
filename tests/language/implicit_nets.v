// expect: {5'd0, ~a[2], a[1] & b[1], ~a[0]}
module top(input [3:0] a, b, output [7:0] y);
  assign y[7:3] = 0;

  // This block comes first, so its `t` is its own.
  if (1) begin : early
    not (t, a[0]);
    buf (y[0], t);
  end
  and (t, a[1], b[1]);
  buf (y[1], t);

  // This one finds `u` declared.
  buf (y[2], u);
  if (1) begin : late
    not (u, a[2]);
  end
endmodule
