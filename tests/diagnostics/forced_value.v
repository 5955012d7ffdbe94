// gatesat solve forced_value.v --why
module top(input a, input b, output y);
  assign y = a & b & ~a;
endmodule
