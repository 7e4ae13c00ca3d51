/*
 * One circuit through time, apart from the kernel.
 *
 *     island_start(island, time, levels);       at its operating point
 *     island_drive(island, time, levels);       an edge, no later than island_due
 *     island_advance(island);                   to island_due, by one step
 *
 * It always holds the step after the present one, cut short at the first threshold that it crosses,
 * so its steps depend on nothing but its edges. Near its steady state it rests, and nothing is due.
 */
#ifndef SIDEPORT_SIM_ANALOG_ISLAND_H
#define SIDEPORT_SIM_ANALOG_ISLAND_H

#include "sim/analog/armature.h"
#include "sim/analog/solver.h"

enum island_fault {
    ISLAND_SOLVED,
    ISLAND_DIVERGED, /* until its next edge */
    ISLAND_TOO_FAST, /* for good, as is the next */
    ISLAND_TOO_LARGE,
};

struct island {
    const struct circuit *circuit;
    struct arena *arena;
    struct solver solver;
    enum island_fault fault;
    uint8_t *settings; /* by device */
    bool *above;       /* by trigger */
    struct armature *armatures;
    struct solution now, next, trial;
    ps_t time, next_time; /* the second is PS_NEVER at rest */
    double step_seconds, first_step_seconds;
    bool after_edge;
    ps_t edge_time;
    uint64_t steps_since_edge;
    double *stored, *slopes;  /* by device, for the solver */
    struct pattern *patterns; /* solutions by input, where nothing else decides them; or NULL */
};

void island_init(struct island *island, struct arena *arena, const struct circuit *circuit,
                 uint64_t seed);

/* `levels` has one for each port: 0, 1 or Z. */
void island_start(struct island *island, ps_t time, const uint8_t *levels);
void island_drive(struct island *island, ps_t time, const uint8_t *levels);
ps_t island_due(const struct island *island);
void island_advance(struct island *island);

static inline bool island_rests(const struct island *island)
{
    return island->next_time == PS_NEVER;
}

/* For a time from `island->time` to island_due. */
double island_measure(const struct island *island, struct measure measure, ps_t time);
/* Where a terminal settles with that load to ground. */
bool island_settle_loaded(const struct island *island, uint32_t terminal, double ohms,
                          double *volts);

#endif
