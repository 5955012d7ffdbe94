module top(input a, output y);
  not (y, a);
