module constant #(parameter VALUE = 0) (output y);
  assign y = VALUE;
endmodule

module top(output y, z);
  constant first(y), second(z);
  defparam frist.VALUE = 1;
  defparam second.VALEU = 1;
endmodule

module bench;
  top dut();
  defparam dut.first.VALUE = 1;
endmodule
