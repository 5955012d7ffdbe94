// expect: {2'b10, a[0] & b[0], ~a[1], ~a[1], 3'd5}
(* top = 1, src = "a*)b" *)
module top(a, b, y);
  input [3:0] a, b;
  output [7:0] y;
  wire [3:0] a;
  supply1 vdd;
  supply0 gnd;
  tri t;
  parameter DELAY = 0.5, FIVE = 3'o5;
  and (strong0, strong1) #(1:2:3, DELAY) g1(t, a[0], b[0], vdd), (y[7], vdd, vdd);
  not #2 (y[4], y[3], a[1]);
  assign #(1, 2) {y[6:5], y[2:0]} = {gnd, t, FIVE};
  specify
    specparam slow = 0;
    (a[0] => y[5]) = slow;
  endspecify
endmodule
