module slice #(parameter INVERT = 0) (input source, input control, output target);
  wire gated;
  and g_gate(gated, source, control);
  assign target = INVERT ? ~gated : gated;
endmodule

module bank #(parameter WIDTH = 4) (input clock, input [WIDTH-1:0] word, output [WIDTH-1:0] masked);
  localparam FLIP = 1;
  reg stored;
  always @(posedge clock) stored <= word[0];
  genvar index;
  generate
    for (index = 0; index < WIDTH; index = index + 1) begin : each
      slice #(.INVERT(FLIP)) part(.source(word[index]), .control(stored), .target(masked[index]));
    end
  endgenerate
endmodule
