module chooser(input [3:0] primary, input [3:0] backup, input select, output [3:0] chosen);
  assign chosen = select ? backup : primary;
endmodule

module unit(
  input [7:0] data,
  input [3:0] mask,
  input enable,
  output [3:0] value,
  output parity,
  output empty
);
  wire [3:0] upper = data[7:4] & mask;
  wire [3:0] lower;
  wire inverted, guarded;
  assign lower = {data[1:0], data[3:2]} ^ 4'b1010;
  chooser pick(.primary(upper), .backup(lower), .select(enable), .chosen(value));
  nand g_guard(guarded, enable, mask[0]);
  xnor g_invert(inverted, guarded, data[5]);
  assign parity = ^(value | {4{inverted}});
  assign empty = (value == 4'd0) && !guarded;
endmodule
