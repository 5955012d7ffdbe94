module error(input carry, output y);
  assign y = ~carrry;
endmodule
