// The uncut AutoDialer's logic, as lean as Verilog can say it: no timing checks, no held charge.
// It is a speed peer only. `sideport export --verilog` writes the exact model, which is slower.
`timescale 1ps / 1ps

module card (
    // The card ignores some of these, but a full waveform shows them.
    input wire clk, m1_n, mreq_n, rfsh_n, wait_n, iorq_n, rd_n, wr_n, reset_n,
    input wire [15:0] a,
    input wire [7:0] d,
    output wire d7_out, d7_enable,
    output reg q1 = 0,
    output reg q2 = 0
);
    // Delayed continuous assignments would be neater, but Verilator 5.006 never finishes with them.
    reg a0_n = 1, a5_n = 1, a6_n = 1, a7_n = 1;
    reg address_n = 1, select_n = 1, read_n = 1, write_n = 1, enabled = 0;
`ifdef ZERO_DELAY
`define GATE(out, delay, inputs, value) always @* out = value;
`else
`define GATE(out, delay, inputs, value) always @(inputs) #delay out = value;
`endif
    `GATE(a0_n, 12000, a[0], !a[0])
    `GATE(a5_n, 12000, a[5], !a[5])
    `GATE(a6_n, 12000, a[6], !a[6])
    `GATE(a7_n, 12000, a[7], !a[7])
    `GATE(address_n, 13000, a7_n or a6_n or a5_n or a[4:1] or a0_n, !(&{a7_n, a6_n, a5_n, a[4:1], a0_n}))
    `GATE(select_n, 14000, address_n or iorq_n, address_n | iorq_n)
    `GATE(read_n, 14000, select_n or rd_n, select_n | rd_n)
    `GATE(write_n, 14000, select_n or wr_n, select_n | wr_n)
    `GATE(enabled, 15000, read_n, !read_n)
    assign d7_enable = enabled;
    assign d7_out = q1;

    always @(posedge write_n or negedge reset_n) begin
        q1 <= reset_n && d[7];
        q2 <= reset_n && d[0];
    end
endmodule
