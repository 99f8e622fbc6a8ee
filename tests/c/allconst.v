// Is there a constant that undoes an addition of 3 and a rotation, whatever the word?
module undo;
  (* allconst *) reg [7:0] word;
  (* anyconst *) reg [7:0] key;
  wire [7:0] sum = word + 8'd3;
  wire [7:0] sent = {sum[`SPLIT - 1:0], sum[7:`SPLIT]};
  wire [7:0] received = {sent[3:0], sent[7:4]} + key;

  always @* begin
    assume(received == word);
    cover(1);
  end
endmodule
