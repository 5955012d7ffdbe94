module warning(input a, output y,);
  assign y = ~a;
endmodule
