/*
 * What a card does that counts as an answer to the host, each traced to the stimulus that set it
 * off. The time of that is its *origin*: it is carried through gates, storage, fading charge and
 * islands, so a deed that comes late still names its cycle. Listen through `sim_line_state`.
 */
#ifndef SIDEPORT_SIM_KERNEL_DEEDS_H
#define SIDEPORT_SIM_KERNEL_DEEDS_H

#include "sim/sim.h"

/* Data lines, D0 first. Those in `unsure` may not be driven at all: an unknown level decides. */
struct data_drive {
    uint8_t sure, unsure;
};

enum deed_kind {
    DEED_STORE,
    DEED_DRIVE,
    DEED_LET_GO,
};

struct deed {
    enum deed_kind kind;
    ps_t origin;
    bool sure;        /* no unknown level decides whether it happened */
    uint32_t storage; /* of a store: its entry in sim_storage() */
    uint8_t lines;    /* of the others: the data lines */
};

typedef void deed_fn(void *context, const struct deed *deed);

/* The data lines that the card is to drive once its pending changes are made. */
struct data_drive deeds_data_drive(const struct sim *sim);
/* The origin of the last change that the inputs on a net saw. */
ps_t deeds_origin_of(const struct sim *sim, uint32_t net);
/* Whether a change with an origin from `from` until before `to` is still on its way. */
bool deeds_pending(const struct sim *sim, ps_t from, ps_t to);
/* The same, in an island or a fading charge alone. */
bool deeds_timer_pending(const struct sim *sim, ps_t from, ps_t to);

#endif
