/* A host that runs no code, for analyses that play bus cycles of their own choosing on a card. */
#ifndef SIDEPORT_VERIFY_COMMON_EXERCISER_H
#define SIDEPORT_VERIFY_COMMON_EXERCISER_H

#include "base/text/units.h"
#include "host/bus/computer.h"
#include "host/bus/protocol.h"
#include "host/program/program.h"

struct bus_action {
    enum cycle_kind kind;
    uint16_t address;
    uint16_t refresh; /* for a fetch or an acknowledge */
    uint8_t data;
};

#define MAX_PREPARATIONS 3

/* A state of the card: what to play after a reset to reach it. */
struct preparation {
    struct bus_action actions[MAX_PREPARATIONS];
    size_t count;
};

struct exerciser {
    struct computer_config config;
    struct program program; /* empty: a host will not start without one */
    const struct protocol *protocol;
    struct computer *computer;
    struct sim *sim;
    uint64_t settling_clocks; /* spent so far */
};

/* It must not move afterwards. Ready for watches and computer_power_on. Finish it whether or not
 * this succeeds. */
bool exerciser_init(struct exerciser *exerciser, const struct computer_config *config,
                    struct diag *diag);
/* A new computer in place of one that has stalled, again ready for watches. */
void exerciser_renew(struct exerciser *exerciser);
void exerciser_finish(struct exerciser *exerciser);

/* The host's memory map is the same for every cycle, whatever has been written to its ports. */
struct bus_cycle exerciser_play(struct exerciser *exerciser, struct bus_action action);
/* After exerciser_play: the rest of the time that software leaves between two I/O cycles. */
void exerciser_linger(struct exerciser *exerciser);
/*
 * Idles while a change that the cycle set off is on its way. Returns false if one still is after
 * 10 ms, or after 256 clocks once an exerciser has spent two million clocks on this.
 */
bool exerciser_settle(struct exerciser *exerciser, const struct bus_cycle *cycle);
/* Pulses /RESET, and plays the preparation. */
void exerciser_prepare(struct exerciser *exerciser, const struct preparation *preparation);

/*
 * Adds the findings so far to `log`, less those that only come of playing cycles blindly: reads of
 * undriven or never-written data, and the timing of our own resets. `keep` may be NULL.
 */
void exerciser_collect(struct exerciser *exerciser, struct finding_log *log,
                       bool (*keep)(void *context, const struct finding *finding), void *context);

/* When the processor made an edge in a cycle that has been played. */
ps_t cycle_edge_time(const struct host_desc *host, const struct bus_cycle *cycle,
                     const struct cycle_edge *edge);

/* "OUT 1E", "IN FADF", "read 8000"... */
struct short_text format_cycle(enum cycle_kind kind, uint16_t address);

#endif
