module both(input a, b, output y);
  and (y, a, b);
endmodule

module open_input(input a, output y);
  both gate(.a(a), .y(y));
endmodule
