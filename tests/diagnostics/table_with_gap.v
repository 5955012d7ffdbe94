primitive store(output reg q, input d, clock);
  table
    0 r : ? : 0;
    1 r : ? : 1;
    * ? : ? : -;
  endtable
endprimitive

module top(input d, clock, output q);
  store bit0(q, d, clock);
endmodule
