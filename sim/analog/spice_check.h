/* Runs ngspice on the exported deck, and our solver on the same circuit and stimulus. */
#ifndef SIDEPORT_SIM_ANALOG_SPICE_CHECK_H
#define SIDEPORT_SIM_ANALOG_SPICE_CHECK_H

#include "netlist/nets/netlist.h"

#include "base/core/arena.h"
#include "os/surroundings.h"

#define SPICE_LEVEL_TOLERANCE 0.03
#define SPICE_TIME_TOLERANCE 0.05

struct spice_row {
    char *what;          /* "K1 current, steady, BIT0 high" */
    const char *unit;    /* "A", "V" or "s" */
    double ours, theirs; /* INFINITY for what one of them lacks */
    double leeway;       /* beyond the tolerance: the tip of a spike that a ramp may blunt */
    bool agrees;
};

struct spice_check {
    struct spice_row *rows; /* none if the board has no island */
    size_t row_count;
    size_t disagreements;
    char *idle_parts; /* "C1, R1": those of islands that nothing switches; else "" */
    struct arena arena;
};

/* False if ngspice is missing or either solver fails. Finish the result in any case. */
bool spice_check_run(const struct netlist *netlist, const struct surroundings *surroundings,
                     struct spice_check *check, struct diag *diag);
void spice_check_finish(struct spice_check *check);

#endif
