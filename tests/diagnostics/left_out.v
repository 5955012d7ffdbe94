module top(inout vdd, vss, input a, output y);
  welltap tap0 (.VPWR(vdd), .VGND(vss));
  welltap tap1 (.VPWR(vdd), .VGND(vss));
  filler fill0 ();
  not (y, a);
endmodule
