`define INCLUDED 1'b1
