// A door alarm. The siren sounds if the door opens while armed, unless the code is right.
module alarm(input armed, door, input [3:0] code, output siren, fault, ready);
  wire wrong = code != 4'b1010;
  assign siren = armed & door & wrong;
  assign fault = siren & ~armed;
  assign ready = ~siren | door;
endmodule
