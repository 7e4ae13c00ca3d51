/* Why pins last changed: the chain of changes behind each, and the instruction that began it. */
#ifndef SIDEPORT_HOST_OBSERVE_CAUSES_H
#define SIDEPORT_HOST_OBSERVE_CAUSES_H

#include "host/bus/computer.h"

#define CAUSES_LONGEST_CHAIN 32
#define CAUSES_CYCLES_KEPT 64

/* A bus cycle and its instruction. */
struct located_cycle {
    struct location location;
    ps_t start, end;
    bool has_data;
    uint8_t data;
    bool isolated; /* the data buffer was off, so the card never saw `data` */
};

struct last_change {
    const char *name;
    struct netlist_point point;
    uint64_t changes; /* the rest is set only if there were any */
    ps_t time;
    enum level level;
    struct sim_cause chain[CAUSES_LONGEST_CHAIN]; /* from the pin backwards */
    size_t length;
    ps_t origin;    /* of the host's edge behind it; PS_LONG_AGO if none is known */
    bool has_cycle; /* that edge is of a cycle that is known */
    struct located_cycle cycle;
};

/* Starts as {0}. */
struct causes {
    struct last_change *pins;
    size_t count;
    struct computer *computer;
    /* The latest I/O cycles that the card answered, for effects that come long after. */
    struct located_cycle recent[CAUSES_CYCLES_KEPT];
    size_t recent_count;
};

/* `name` is borrowed. */
bool causes_add(struct causes *causes, const char *name, const struct netlist *netlist,
                struct diag *diag);
/* Before power-on. `causes` must not move afterwards. */
void causes_attach(struct causes *causes, struct computer *computer);
void causes_finish(struct causes *causes);

#endif
