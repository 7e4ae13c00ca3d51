/*
 * Three-state outputs that share a net. The kernel reports a fight only while their levels differ,
 * and in a survey two blank ROMs or two idle input ports agree. So their enables are judged here.
 */
#ifndef SIDEPORT_VERIFY_PORTS_RIVALS_H
#define SIDEPORT_VERIFY_PORTS_RIVALS_H

#include "sim/sim.h"
#include "verify/ports/chip_set.h"

struct rivals {
    struct rival *outputs; /* those of one net together */
    size_t count;
};

void rivals_init(struct rivals *rivals, const struct netlist *netlist);
void rivals_finish(struct rivals *rivals);

/* Adds the chips that are now surely turned on against another output. */
void rivals_look(const struct rivals *rivals, const struct sim *sim, struct chip_set *chips);

#endif
