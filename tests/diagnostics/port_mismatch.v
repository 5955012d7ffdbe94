// gatesat equiv port_mismatch.v --left-top first --right-top second
module first(input a, output y);
  not (y, a);
endmodule
module second(input x, output y);
  assign y = !x;
endmodule
