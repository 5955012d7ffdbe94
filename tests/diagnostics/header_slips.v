module top(
  input a;
  input b,
  ouput [1:0] y
);
  assign y = {a, b};
end module
