/* Signals for the waveform tests, among them a Z80 bus with round, made-up delays. */
#ifndef TESTS_VCD_SAMPLE_H
#define TESTS_VCD_SAMPLE_H

#include "base/core/core.h"

#include <string.h>

#define KNOWN(number) ((struct levels){(number), 0})
#define ALL_X ((struct levels){0, UINT64_MAX})
#define ALL_Z ((struct levels){UINT64_MAX, UINT64_MAX})

#define PERIOD (280 * PS_PER_NS)

static inline struct signal_desc wire(size_t source, const char *scope, const char *name,
                                      unsigned width)
{
    return (struct signal_desc){scope,           name, name, .width = width, .source = source,
                                .featured = true};
}

static inline struct signal_desc words(size_t source, const char *name, enum signal_role role)
{
    return (struct signal_desc){
        "cpu", name, name, NULL, SIGNAL_TEXT, role, .source = source, .featured = true};
}

static inline struct signal_desc current(size_t source, const char *name)
{
    return (struct signal_desc){
        "K1", name, name, "A", SIGNAL_REAL, .source = source, .featured = true};
}

enum {
    INSTRUCTION,
    CYCLE,
    T_STATE,
    CLK,
    ADDRESS,
    DATA,
    M1_N,
    MREQ_N,
    IORQ_N,
    RD_N,
    WR_N,
    GATE_INPUT
};

static inline void send_bits(struct probe_sink sink, ps_t time, size_t signal, struct levels bits)
{
    sink.report(sink.context, &(struct probe_report){time, signal, .bits = bits}, 1);
}

static inline void send_real(struct probe_sink sink, ps_t time, size_t signal, double real)
{
    sink.report(sink.context, &(struct probe_report){time, signal, .real = real}, 1);
}

static inline void send_text(struct probe_sink sink, ps_t time, size_t signal, const char *text)
{
    sink.report(sink.context, &(struct probe_report){time, signal, .text = text}, 1);
}

static inline void sample_declare(struct probe_sink sink)
{
    struct signal_desc signals[] = {
        words(INSTRUCTION, "instruction", ROLE_INSTRUCTION),
        words(CYCLE, "cycle", ROLE_CYCLE),
        words(T_STATE, "T-state", ROLE_T_STATE),
        wire(CLK, "cpu", "CLK", 1),
        wire(ADDRESS, "bus", "A", 16),
        wire(DATA, "bus", "D", 8),
        wire(M1_N, "bus", "/M1", 1),
        wire(MREQ_N, "bus", "/MREQ", 1),
        wire(IORQ_N, "bus", "/IORQ", 1),
        wire(RD_N, "bus", "/RD", 1),
        wire(WR_N, "bus", "/WR", 1),
        wire(IORQ_N, "U3", "1A", 1),
    };
    signals[CLK].role = ROLE_CLOCK;
    signals[GATE_INPUT].label = "U3.1";
    signals[GATE_INPUT].featured = false;
    sink.declare(sink.context, signals, ARRAY_LENGTH(signals));
    for (size_t signal = ADDRESS; signal <= WR_N; signal++)
        send_bits(sink, 0, signal, signal == DATA ? ALL_Z : KNOWN(signal > DATA));
}

struct sample_cycle {
    const char *instruction;
    const char *kind;
    const char *states; /* a character each */
    unsigned address;
    unsigned data;
};

/* The strobes fall 50 ns after the middle of T1, and rise 50 ns after the middle of the last state.
 */
static inline ps_t sample_play_cycle(struct probe_sink sink, ps_t time, struct sample_cycle cycle)
{
    bool out = strcmp(cycle.kind, "out") == 0;
    send_text(sink, time, INSTRUCTION, cycle.instruction);
    send_text(sink, time, CYCLE, cycle.kind);
    for (const char *state = cycle.states; *state; state++, time += PERIOD) {
        send_text(sink, time, T_STATE, (const char[]){'T', *state, '\0'});
        send_bits(sink, time, CLK, KNOWN(1));
        if (*state == '1') {
            send_bits(sink, time + 90000, ADDRESS, KNOWN(cycle.address));
            send_bits(sink, time + 90000, M1_N, KNOWN(strcmp(cycle.kind, "fetch") != 0));
        }
        send_bits(sink, time + PERIOD / 2, CLK, KNOWN(0));
        bool last = !state[1];
        if (*state != '1' && !last)
            continue;
        ps_t edge = time + PERIOD / 2 + 50000;
        send_bits(sink, edge, out ? IORQ_N : MREQ_N, KNOWN(last));
        send_bits(sink, edge, out ? WR_N : RD_N, KNOWN(last));
        send_bits(sink, edge + 20000, DATA, last ? ALL_Z : KNOWN(cycle.data));
    }
    return time;
}

/* LD A,01 and OUT (1E),A, `repeats` times: 19 T-states each time. Returns the end. */
static inline ps_t sample_play(struct probe_sink sink, unsigned repeats)
{
    static const struct sample_cycle cycles[] = {
        {"LD A,01", "fetch", "1234", 0x8000, 0x3E},    {"LD A,01", "read", "123", 0x8001, 0x01},
        {"OUT (1E),A", "fetch", "1234", 0x8002, 0xD3}, {"OUT (1E),A", "read", "123", 0x8003, 0x1E},
        {"OUT (1E),A", "out", "12ww3", 0x011E, 0x01},
    };
    sample_declare(sink);
    ps_t time = 0;
    for (size_t i = 0; i < repeats * ARRAY_LENGTH(cycles); i++)
        time = sample_play_cycle(sink, time, cycles[i % ARRAY_LENGTH(cycles)]);
    return time;
}

#endif
