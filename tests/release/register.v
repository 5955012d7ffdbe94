module register(input clock, d, output q);
  \$_DFF_P_ held(.C(clock), .D(d), .Q(q));
endmodule
