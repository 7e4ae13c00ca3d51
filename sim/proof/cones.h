/*
 * What can move each net of a card, from its wiring alone. It tells an analysis which cycles are
 * worth playing and which paths to bound; the verdicts themselves come from simulation.
 */
#ifndef SIDEPORT_SIM_PROOF_CONES_H
#define SIDEPORT_SIM_PROOF_CONES_H

#include "netlist/nets/influence.h"
#include "sim/kernel/doubt.h"

/* Sources other than bus lines. */
#define CONE_OSCILLATOR BIT(LINE_COUNT)
#define CONE_STORAGE BIT(LINE_COUNT + 1)

/* Masks of bus lines and the two sources above. A bus net has its own lines and no others. */
struct cone {
    uint64_t direct; /* through gates and discrete parts */
    uint64_t any;    /* through storage too */
};

struct cones {
    const struct netlist *netlist;
    const struct unknowns *unknowns; /* the simulation's; no cone passes through such a chip */
    struct cone *nets;
    struct influences influences; /* here a loop of gates is `stored` too, at one of its nets */
};

void cones_init(struct cones *cones, const struct sim *sim);
void cones_finish(struct cones *cones);

/* The first influence on a net; NULL if nothing moves it. */
static inline const struct influence *cones_into(const struct cones *cones, uint32_t net)
{
    return cones->influences.first_into[net];
}

static inline void cone_join(struct cone *cone, struct cone other)
{
    cone->direct |= other.direct;
    cone->any |= other.any;
}

/* Of some of a logic part's signals, be they pins, nodes or stored bits. */
struct cone cone_of_signals(const struct cones *cones, uint32_t component, uint64_t signals);
/* The unknown chips that may move the pins behind those signals. */
unknown_set unknowns_behind_signals(const struct cones *cones, uint32_t component,
                                    uint64_t signals);

/* The bit behind an entry of sim_storage(); NULL for a memory or a loop. */
const struct logic_bit *storage_bit(const struct netlist *netlist,
                                    const struct sim_storage *storage);
/* The net that closes a loop of gates; NO_INDEX for other storage. */
uint32_t storage_loop_net(const struct netlist *netlist, const struct sim_storage *storage);

#endif
