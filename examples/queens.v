// Eight queens. Each three bits of `columns` place the queen of one row.
module queens(input [23:0] columns, output safe);
  wire [63:0] apart;
  genvar i, j;
  for (i = 0; i < 8; i = i + 1) begin : row
    for (j = 0; j < 8; j = j + 1) begin : other
      if (j < i) begin
        wire [2:0] p = columns[3*i +: 3], q = columns[3*j +: 3];
        assign apart[8*i + j] = p != q && p + i != q + j && p + j != q + i;
      end else
        assign apart[8*i + j] = 1'b1;
    end
  end
  assign safe = &apart;
endmodule
