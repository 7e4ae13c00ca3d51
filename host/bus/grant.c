#include "host/bus/pins.h"

#define BUSAK BIT(LINE_BUSAK_N)
#define BUSRQ BIT(LINE_BUSRQ_N)

/* Some lines moving in one clock of a grant. */
struct move {
    ps_t delay;
    uint64_t lines;
    struct levels levels;
};

/* An ADAM's /IORQ is not buffered, and has a pull-up. */
static uint64_t given_lines(const struct bus *bus)
{
    uint64_t buffered = host_wiring(bus->host)->buffered_lines & ~BIT(LINE_RFSH_N);
    return buffered ? buffered
                    : LINES_ADDRESS | BIT(LINE_MREQ_N) | BIT(LINE_IORQ_N) | BIT(LINE_RD_N) |
                          BIT(LINE_WR_N);
}

static struct move giving_up(const struct bus *bus)
{
    uint64_t given = given_lines(bus);
    return (struct move){
        timing_figure(bus->host, TIME_BUSAK_LOW).max, given | BUSAK, {given, given}};
}

/* The address stays afloat until the next cycle drives it. */
static struct move taking_back(const struct bus *bus)
{
    return (struct move){bus->period / 2 + timing_figure(bus->host, TIME_BUSAK_HIGH).max,
                         (given_lines(bus) & ~LINES_ADDRESS) | BUSAK, ALL_HIGH};
}

static void start_clock(struct bus *bus, ps_t time)
{
    bus_mark(bus, time, &(struct t_state){.name = "Tx"});
    bus_come_to_rest(bus, time);
}

static void play_move(struct bus *bus, ps_t time, struct move move)
{
    bus_play_idle_with(bus, time, move.delay, move.lines, move.levels);
}

uint64_t bus_grant(struct bus *bus, ps_t time)
{
    start_clock(bus, time);
    play_move(bus, time, giving_up(bus));
    uint64_t clocks = 1;
    for (;; clocks++) {
        time += bus->period;
        start_clock(bus, time);
        if (clocks == STALL_CLOCKS)
            bus_report_stall(bus, LINE_BUSRQ_N, "holds");
        if (bus->stalled || !(bus->requests_at_edge & BUSRQ))
            break;
        bus_play_idle(bus, time);
    }
    play_move(bus, time, taking_back(bus));
    return clocks + 1;
}

uint64_t bus_play_dma(struct bus *bus, ps_t time, const struct dma_transfer *transfer)
{
    uint64_t write_n = BIT(LINE_WR_N);
    struct levels byte = {.value =
                              transfer->address | (uint64_t)transfer->data << LINE_D0 | write_n};
    const struct move moves[] = {
        {0, BUSRQ, ALL_LOW},
        giving_up(bus),
        {0, LINES_ADDRESS | LINES_DATA | write_n, byte},
        {0, transfer->write ? write_n : 0, ALL_LOW},
        {0, write_n, ALL_HIGH},
        {0, LINES_ADDRESS | LINES_DATA | BUSRQ, ALL_FLOATING},
        taking_back(bus),
    };
    for (size_t i = 0; i < ARRAY_LENGTH(moves); i++, time += bus->period) {
        start_clock(bus, time);
        play_move(bus, time, moves[i]);
    }
    return ARRAY_LENGTH(moves);
}
