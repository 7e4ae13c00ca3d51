/*
 * What a simulation cannot know, because the card has an unknown chip.
 *
 * Such a chip's pin may be an output, so its net is X while no known output drives it, and storage
 * that this X can clock is X too. Every 0 and 1 on the card therefore holds whatever the chip does.
 * An X is *doubted* if it can be traced back to such a chip; a finding that rests on one is
 * reported as `not_judged`. Bus lines are the exception: they keep the level that the host or a
 * known output gives them, so that the host can run.
 */
#ifndef SIDEPORT_SIM_KERNEL_DOUBT_H
#define SIDEPORT_SIM_KERNEL_DOUBT_H

#include "netlist/nets/unknowns.h"
#include "sim/sim.h"

/* NULL if every chip is known. It lives as long as the simulation. */
const struct unknowns *sim_unknowns(const struct sim *sim);

/* The unknown chips that leave this net's level in doubt now. None for 0, 1 or a real X. */
unknown_set sim_doubt(const struct sim *sim, uint32_t net);
/* Those that decide whether this output is on now. None if it is surely on, or off. */
unknown_set sim_drive_doubt(const struct sim *sim, struct pin_ref pin);

/* Stores that may or may not have happened. They are not among the storage's `events`. */
struct storage_doubt {
    unknown_set now;  /* these chips can make it store for as long as this stands */
    unknown_set last; /* and these may have made it store, at `last_at` */
    ps_t last_at;
};

/* By entry of sim_storage(); NULL if every chip is known. */
const struct storage_doubt *sim_storage_doubts(const struct sim *sim);

/* Those that may be pulling these shared lines low now, unseen by the host. */
unknown_set sim_lines_doubt(const struct sim *sim, uint64_t lines);

/* The pins with which an unknown chip may be driving something, or else those that it may read. */
struct finding_site unknown_chip_site(const struct netlist *netlist,
                                      const struct unknowns *unknowns, uint32_t component);

/* Whether it is a `not_judged` that stands for other findings, and not for an unknown part itself.
 */
bool finding_is_doubted(const struct finding *finding);

#endif
