// Counts from 0 to 9 and round again, and logs each count in a memory.
module counter(input clock, input enable, input [1:0] address, output [3:0] logged);
  reg [3:0] count = 0;
  reg [3:0] log [0:3];
  assign logged = log[address];

  always @(posedge clock)
    if (enable) begin
      count <= count == 9 ? 0 : count + 1;
      log[address] <= count;
    end

  always @* assert(count <= `LIMIT);
endmodule
