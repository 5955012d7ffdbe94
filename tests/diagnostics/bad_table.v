primitive flip(output y, input a);
  table
    0 : 1;
    ? : 0;
  endtable
endprimitive
