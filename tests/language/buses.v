// expect: {a[3] ? b[3] : 1'b1, a[0] | b[0], a[1] & b[1], a[2] & b[2], a[0] ? b[0] : a[1] ? b[1] : 1'b0, {2{a[0] ? b[1] : ~b[2]}}, a[0] ? b[0] : b[1]}
module driver(input data, enable, inout pad, output seen);
  bufif1 (pad, data, enable);
  assign seen = pad;
endmodule

module pulled(input tri1 a, output y);
  assign y = a;
endmodule

module top(input [3:0] a, b, output [7:0] y);
  bufif1 (y[0], b[0], a[0]);
  assign y[0] = a[0] ? 1'bz : b[1];

  // An instance sees what another drives.
  driver first(b[1], a[0], y[1], );
  driver second(~b[2], !a[0], y[1], y[2]);

  // An assignment passes a `z` on.
  wire early = a[0] ? b[0] : 1'bz;
  tri0 chosen;
  assign chosen = early;
  notif0 (chosen, ~b[1], a[0] | ~a[1]);
  assign y[3] = chosen;

  // Open drains with a pull-up.
  buf (highz1, strong0) (y[4], a[2]), (y[4], b[2]);
  pullup (y[4]);

  wand all;
  wor any;
  assign all = a[1], all = b[1], any = a[0], any = b[0];
  assign y[6:5] = {any, all};

  // A pull-up inside a module acts on the net outside.
  wire released = a[3] ? b[3] : 1'bz;
  pulled keeper(released, );
  assign y[7] = released;
endmodule
