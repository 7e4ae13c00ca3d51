// Plays a list of bus cycles round and round at Table 2's delays, for Icarus and Verilator --timing.
// It has no Z80 to run, and it moves only the pins that the card uses.
//     +cycles=FILE +count=N +clocks=N
`timescale 1ps / 1ps

module bus;
    localparam T = 279360, HALF = T / 2, NS = 1000;
    reg [27:0] cycles[0:65535];
    reg [15:0] a = 0;
    reg [7:0] d = 0, data;
    reg [6:0] refresh = 0;
    reg [15:0] address;
    reg [3:0] kind;
    reg iorq_n = 1, rd_n = 1, wr_n = 1, reset_n = 0;
    reg [8*256-1:0] path;
    reg [63:0] clocks;
    integer count, at = 0, toggles = 0;
    wire d7_out, d7_enable, q1, q2;

    card card (.clk(1'b0), .m1_n(1'b1), .mreq_n(1'b1), .rfsh_n(1'b1), .wait_n(1'b1), .a(a),
        .d(d7_enable ? {d7_out, d[6:0]} : d), .iorq_n(iorq_n), .rd_n(rd_n), .wr_n(wr_n),
        .reset_n(reset_n), .d7_out(d7_out), .d7_enable(d7_enable), .q1(q1), .q2(q2));

    always @(posedge q1 or negedge q1) if (reset_n) toggles = toggles + 1;

    initial begin
        if (!$value$plusargs("cycles=%s", path) || !$value$plusargs("count=%d", count) ||
            !$value$plusargs("clocks=%d", clocks)) $fatal(1, "see the top of bus.v");
        $readmemh(path, cycles, 0, count - 1);
        #(T) reset_n = 1;
        while ($time < clocks * T) begin
            {kind, address, data} = cycles[at];
            at = at + 1 == count ? 0 : at + 1;
            case (kind)
            0: begin // fetch, with one wait
                #(110 * NS) a = address;
                #(HALF - 15 * NS) rd_n = 0;
                #(150 * NS) d = data;
                #(3 * T - HALF - 160 * NS) rd_n = 1;
                #(20 * NS) d = 8'hFF;
                #(5 * NS) a = {9'b0, refresh};
                refresh = refresh + 1;
                #(2 * T - 110 * NS);
            end
            1: begin // read
                #(110 * NS) a = address;
                #(HALF - 15 * NS) rd_n = 0;
                #(150 * NS) d = data;
                #(2 * T - 160 * NS) rd_n = 1;
                #(20 * NS) d = 8'hFF;
                #(HALF - 105 * NS);
            end
            2: begin // in
                #(110 * NS) a = address;
                #(T - 35 * NS) iorq_n = 0;
                #(10 * NS) rd_n = 0;
                #(2 * T + HALF) {iorq_n, rd_n} = 2'b11;
                #(HALF - 85 * NS);
            end
            3: begin // out
                #(110 * NS) a = address;
                #(HALF + 40 * NS) d = data;
                #(HALF - 85 * NS) wr_n = 0;
                #(10 * NS) iorq_n = 0;
                #(2 * T + HALF + 5 * NS) wr_n = 1;
                #(5 * NS) iorq_n = 1;
                #(HALF - 85 * NS);
            end
            default: #(data * T);
            endcase
        end
        $display("toggles %0d", toggles);
        $finish;
    end
endmodule
