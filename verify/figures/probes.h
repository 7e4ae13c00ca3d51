/* Which of a card's pins a diagram of one bus cycle shows. */
#ifndef SIDEPORT_VERIFY_FIGURES_PROBES_H
#define SIDEPORT_VERIFY_FIGURES_PROBES_H

#include "base/core/arena.h"
#include "host/observe/trace.h"

enum {
    MOST_PROBES = 12
};

struct probe_list {
    struct trace_probe probes[MOST_PROBES];
    size_t count;
    struct arena names;
};

/* The board's own "probes", less those that are not fitted. */
void probes_suggested(struct probe_list *list, const struct netlist *netlist);

/*
 * The clock and enable pins that move, and as many moving outputs as there is room for, in order of
 * time. `moved_at` has each net's first change, or PS_NEVER.
 */
void probes_that_move(struct probe_list *list, const struct netlist *netlist, const ps_t *moved_at);

#endif
