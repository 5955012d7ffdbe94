module top(input a, input b, output y);
  wire table;
  and (table, a, b);
  not (y, table);
endmodule
