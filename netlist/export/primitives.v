
// Toggles `step` after a change, once everything else that is due in that instant has happened:
// delayed changes land in the first round of nonblocking assignments, and this waits for two.
module sideport_settled #(parameter WIDTH = 1) (
    input wire [WIDTH-1:0] watched,
    output reg step
);
`ifndef SIDEPORT_ZERO_DELAY
    reg first;
    always begin
        first <= first !== 1'b1; // rises at the start, and then toggles
        @(watched);
    end
    always @(posedge first or negedge first) step <= first;
`endif
endmodule

// When its pins change, a chip updates its storage and then schedules its outputs, in no time.
module sideport_steps #(parameter PINS = 1) (
    input wire running,
    input wire [PINS-1:0] pins,
    output wire [PINS-1:0] moved,
    output wire store, drive
);
    reg [PINS-1:0] last;
    sideport_settled #(PINS + 1) after_pins (.watched({running, pins}), .step(store));
    sideport_settled after_storage (.watched(store), .step(drive));
`ifndef SIDEPORT_ZERO_DELAY
    always @(posedge drive or negedge drive) last <= pins;
    genvar i;
    for (i = 0; i < PINS; i = i + 1) begin : pin
        assign moved[i] = pins[i] !== last[i];
    end
`endif
endmodule

// One output. Delays are inertial: a pending change keeps its time while its target stays the
// same, and is cancelled otherwise. A pulse as long as the delay passes.
module sideport_output #(
    parameter OPEN_COLLECTOR = 1'b0,
    parameter ARCS = 1,
    parameter [ARCS*384-1:0] DELAYS = 0,
    parameter [63:0] ACCESS = 0
) (
    input wire running, drive,
    input wire level, enable,
    input wire [ARCS-1:0] arcs, // those that apply to the pins that moved
    input wire accessed,        // a memory's access time starts again
    output wire pin
);
    wire floats = enable === 1'b0 || (OPEN_COLLECTOR && level === 1'b1);
`ifdef SIDEPORT_ZERO_DELAY
    assign pin = floats ? 1'bz : level;
`else
    localparam [1:0] L = 0, H = 1, X = 2, Z = 3;
    localparam [5:0] LH = 1, HL = 2, ZH = 4, ZL = 8, HZ = 16, LZ = 32;

    // The figures that can time a change.
    function [5:0] figures(input [1:0] from, input [1:0] to);
        case (from)
            L: figures = to == H ? LH : to == Z ? LZ : LH | LZ;
            H: figures = to == L ? HL : to == Z ? HZ : HL | HZ;
            Z: figures = to == L ? ZL : to == H ? ZH : ZL | ZH;
            X: figures = to == H ? LH : to == Z ? HZ | LZ : OPEN_COLLECTOR ? ZL : HL;
        endcase
    endfunction

    // The shortest of those figures in those arcs; 0 if there is none.
    function [63:0] shortest(input [ARCS-1:0] among, input [5:0] which);
        integer arc, figure;
        reg [63:0] delay;
        begin
            shortest = 0;
            for (arc = 0; arc < ARCS; arc = arc + 1)
                if (among[arc])
                    for (figure = 0; figure < 6; figure = figure + 1)
                        if (which[figure]) begin
                            delay = DELAYS[(arc * 6 + figure) * 64 +: 64];
                            if (delay != 0 && (shortest == 0 || delay < shortest))
                                shortest = delay;
                        end
        end
    endfunction

    wire [1:0] wanted = floats ? Z : {enable, level} === 2'b10 ? L : {enable, level} === 2'b11 ? H : X;
    reg [1:0] state, target;
    reg [31:0] latest, due; // changes are numbered, so that all but the latest are void
    reg [63:0] wait_for, ready_at;
    initial begin
        state = X;
        target = X;
        latest = 0;
        due = 0;
        ready_at = 0;
    end

    always @(posedge drive or negedge drive) begin
`ifndef VERILATOR
        if (!running) #0; // at power-up other outputs land in this very round: let nets resolve
`endif
        if (accessed && running)
            ready_at = $time + ACCESS;
        if (wanted != target) begin
            target = wanted;
            latest = latest + 1;
            if (!running) begin
                due <= latest;
            end else if (target != state) begin
                wait_for = shortest(arcs, figures(state, target));
                if (wait_for == 0) wait_for = shortest({ARCS{1'b1}}, figures(state, target));
                if (wait_for == 0) wait_for = shortest({ARCS{1'b1}}, 6'b111111);
                if (wait_for == 0) wait_for = 1000;
                if (target != Z && $time + wait_for < ready_at) wait_for = ready_at - $time;
                /* verilator lint_off ZERODLY */ // it cannot see that this is never 0
                due <= #(wait_for) latest;
                /* verilator lint_on ZERODLY */
            end
        end
    end
    always @(due) if (due == latest) state = target;
    if (OPEN_COLLECTOR) begin : sinks
        // At X it is low or off, and so does not spoil another driver's low.
        bufif1 transistor (pin, 1'b0, state == X ? 1'bx : state == L);
    end else begin : drives
        assign pin = state == Z ? 1'bz : state == X ? 1'bx : state == H;
    end
`endif
endmodule

// A flip-flop or a latch. With an unknown condition, ?: spoils only what could differ.
module sideport_bit #(parameter POWER_UP = 1'bx, parameter BOTH = 1'bx) (
    input wire running, store,
    input wire clock, next, load, value, set, clear,
    output reg q // unknown until the controls have had their say, or it could clear itself for ever
);
    reg was, level;
`ifdef SIDEPORT_ZERO_DELAY
    always @(running or clock or load or value or set or clear) begin
`else
    always @(posedge store or negedge store) begin
`endif
        level = running ? q : POWER_UP;
        if (running && clock !== was)
            level = !was && clock ? next : level;
        was = clock;
        level = load ? value : level;
        q <= clear ? (set ? BOTH : 1'b0) : set ? 1'b1 : level;
    end
endmodule

// The addressed word follows `data_in` during `write`. The card fills it at power-up.
module sideport_memory #(parameter ADDRESS_BITS = 1, parameter WORD_BITS = 8) (
    input wire running, store,
    input wire write,
    input wire [ADDRESS_BITS-1:0] write_address, read_address,
    input wire [WORD_BITS-1:0] data_in,
    output wire [WORD_BITS-1:0] data_out
);
    reg [WORD_BITS-1:0] words[0:(1 << ADDRESS_BITS) - 1];
    assign data_out = words[read_address];

    task fill(input level);
        integer i;
        if (level === 1'b0 || level === 1'b1)
            for (i = 0; i < 1 << ADDRESS_BITS; i = i + 1) words[i] = {WORD_BITS{level}};
    endtask

    // Takes `count` bytes, the first one leftmost.
    task put(input integer at, input integer count, input [255:0] bytes);
        integer i;
        for (i = 0; i < count; i = i + 1) words[at+i] = bytes[(count-1-i) * 8 +: WORD_BITS];
    endtask

`ifndef VERILATOR
    // A write to a partly unknown address loses every word that it could mean.
    reg [ADDRESS_BITS-1:0] spoilt, known, unknown, part;
    initial spoilt = 0;
    integer line;
    always @(store or running) if (running && write !== 1'b0 && write_address !== spoilt) begin
        spoilt = write_address;
        for (line = 0; line < ADDRESS_BITS; line = line + 1) begin
            known[line] = spoilt[line] === 1'b1;
            unknown[line] = spoilt[line] === 1'bx;
        end
        for (part = unknown; part != 0; part = (part - 1) & unknown)
            words[known | part] = {WORD_BITS{1'bx}};
        if (unknown != 0) words[known] = {WORD_BITS{1'bx}};
    end
`endif

`ifdef SIDEPORT_ZERO_DELAY
    always @(running or write or write_address or data_in)
`else
    always @(posedge store or negedge store or posedge running)
`endif
        if (running && write !== 1'b0)
            words[write_address] <= write ? data_in : words[write_address];
endmodule

// What inputs read from a net that can float: its charge for a while, and then their own bias.
module sideport_input #(parameter BIAS = 1'bx, parameter [63:0] HOLD = 0) (
    input wire running,
    input wire [63:0] now,
    input wire level, floating,
    output wire reading
);
    reg held, driven;
    reg [63:0] fades_at;
    initial driven = 1'b0;
    initial fades_at = 0;
`ifdef SIDEPORT_ZERO_DELAY
    wire charged = now < fades_at;
    // A trigger can be missed on a net in a loop, as both sides of a transceiver are.
    always @(running or now or level or floating) begin
        if (floating && driven && running) fades_at = now + HOLD;
`else
    reg [63:0] alarm;
    initial alarm = 0;
    wire charged = alarm < fades_at;
    wire step;
    sideport_settled #(2) settled (.watched({level, floating}), .step(step));
    always @(posedge step or negedge step) begin
        if (floating && driven && running && HOLD != 0) begin
            fades_at = $time + HOLD;
            alarm <= #(HOLD) fades_at;
        end
`endif
        if (!floating) held = level;
        driven = !floating;
    end
    assign reading = !floating ? level : running && HOLD != 0 && (driven || charged) ? held : BIAS;
endmodule

// Nets that resistors join, followed by the low and the high supply. Nets that nothing drives are
// solved for, by star-mesh elimination: 0 up to 0.8 V of 5, 1 from 3.15 V, unknown between.
module sideport_resistors #(
    parameter NETS = 1,
    parameter COUNT = 1,
    parameter [COUNT*128-1:0] RESISTORS = 0
) (
    input wire [NETS-1:0] driven, undriven,
    output wire [NETS-1:0] level, floating
);
    localparam N = NETS + 2;

    function [2*NETS-1:0] solution(input [N-1:0] given, input [N-1:0] free);
        real g[0:N*N-1], total[0:N-1], least[0:N-1], most[0:N-1], reached[0:N-1];
        real share;
        integer i, j, k;
        begin
            solution = {{NETS{1'b0}}, given[NETS-1:0]};
            if (free != 0) begin
                for (i = 0; i < N * N; i = i + 1) g[i] = 0.0;
                for (k = 0; k < COUNT; k = k + 1) begin
                    i = RESISTORS[k*128+96 +: 32];
                    j = RESISTORS[k*128+64 +: 32];
                    share = RESISTORS[k*128 +: 64];
                    g[i*N+j] = g[i*N+j] + 1.0 / share;
                    g[j*N+i] = g[i*N+j];
                end
                for (k = 0; k < N; k = k + 1) begin
                    least[k] = !free[k] && given[k] === 1'b1 ? 1.0 : 0.0;
                    most[k] = !free[k] && given[k] !== 1'b0 ? 1.0 : 0.0;
                    reached[k] = free[k] ? 0.0 : 1.0;
                    total[k] = 0.0;
                    g[k*N+k] = 0.0;
                    for (j = 0; j < N; j = j + 1) total[k] = total[k] + g[k*N+j];
                    for (i = k + 1; i < NETS; i = i + 1)
                        if (free[k] && free[i] && g[i*N+k] > 0.0) begin
                            share = g[i*N+k] / total[k];
                            for (j = 0; j < N; j = j + 1) g[i*N+j] = g[i*N+j] + share * g[k*N+j];
                            g[i*N+k] = 0.0;
                        end
                end
                for (k = NETS - 1; k >= 0; k = k - 1)
                    if (free[k]) begin
                        for (j = 0; j < N; j = j + 1)
                            if (g[k*N+j] > 0.0) begin
                                share = g[k*N+j] / total[k];
                                least[k] = least[k] + share * least[j];
                                most[k] = most[k] + share * most[j];
                                reached[k] = reached[k] + share * reached[j];
                            end
                        solution[NETS+k] = reached[k] < 0.5;
                        solution[k] = least[k] >= 3.15 / 5 ? 1'b1 : most[k] <= 0.8 / 5 ? 1'b0 : 1'bx;
                    end
            end
        end
    endfunction

    if (NETS == 1) begin : alone // a pull, which need be solved only once
        wire [1:0] pulled = solution(3'b100, 3'b001);
        assign {floating, level} = undriven ? pulled : {1'b0, driven};
    end else begin : together
        wire [2*NETS-1:0] solved = solution({2'b10, driven}, {2'b00, undriven});
        assign {floating, level} = solved;
    end
endmodule

// A square wave that starts low when the run does. Each edge is timed from the start.
module sideport_oscillator #(parameter real HALF_PERIOD = 1000.0) (
    input wire [63:0] now,
    output wire pin
);
    /* verilator lint_off REALCVT */
`ifdef SIDEPORT_ZERO_DELAY
    wire [63:0] edges = now == 0 ? 0.0 : $floor((now - 0.5) / HALF_PERIOD);
`else
    reg [63:0] edges, next;
    initial begin
        edges = 0;
        forever begin
            next = (edges + 1) * HALF_PERIOD;
            /* verilator lint_off ZERODLY */ // the next edge always lies ahead
            #(next + 1 - $time) edges = edges + 1;
            /* verilator lint_on ZERODLY */
        end
    end
`endif
    /* verilator lint_on REALCVT */
    assign pin = edges[0];
endmodule
