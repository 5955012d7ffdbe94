// gatesat convert unwritable_file.v -o nowhere/design.blif
module top(input a, input b, output y);
  and (y, a, b);
endmodule
