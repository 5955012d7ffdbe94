// gatesat solve solver_failed.v --engine external --external-solver no-such-solver
module top(input a, input b, output y);
  and (y, a, b);
endmodule
