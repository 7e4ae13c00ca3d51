/* The kernel's side of sim/kernel/doubt.h: it marks the nets, and traces an X back to its source.
 */
#ifndef SIDEPORT_SIM_KERNEL_DOUBT_TRACE_H
#define SIDEPORT_SIM_KERNEL_DOUBT_TRACE_H

#include "sim/elements/block.h"
#include "sim/kernel/builder.h"
#include "sim/kernel/doubt.h"

/* Of a driver that is noted. It is kept apart, so that a driver fits one cache line. */
struct driver_doubt {
    unknown_set level;  /* the unknown chips behind its last X */
    unknown_set enable; /* and those that decided whether it was on */
};

struct doubt {
    struct unknowns *unknowns;
    struct storage_doubt *storage;
    struct driver_doubt *drivers;
    bool idle;             /* the chips are taken to drive nothing, so no X is doubted */
    uint32_t first_driver; /* this one and all after it hold a net of an island at X */
    /* The trace's own. */
    uint64_t trace_count;
    uint64_t *visited_in; /* by node: the last trace that came there */
    uint32_t *pending;
    size_t pending_count;
};

static inline struct driver_doubt last_doubt(const struct sim *sim, const struct driver *driver)
{
    return sim->doubt ? sim->doubt->drivers[driver - sim->drivers] : (struct driver_doubt){0};
}

/* In this order: before the chips are added, after the islands, and when all is built. */
void doubt_create(struct sim *sim);
void doubt_add(struct builder *builder);
void doubt_connect(struct sim *sim);
void doubt_destroy(struct sim *sim);

/* Each gives the unknown chips behind what is X now. `sim->doubt` must not be NULL. */
unknown_set doubt_of_node(const struct sim *sim, uint32_t node);
unknown_set doubt_of_driver(const struct sim *sim, const struct driver *driver);
unknown_set doubt_of_signals(const struct sim *sim, const struct block *block, uint64_t signals);
/* Those that decide whether the driver is on at all. Here `sim->doubt` may be NULL. */
unknown_set doubt_of_enable(const struct sim *sim, const struct driver *driver);
/* As doubt_of_node, but a node whose last change was away from X counts too. */
unknown_set doubt_of_change(const struct sim *sim, uint32_t node);

/* Whether an unknown chip works the discrete parts that pull this bus line. */
bool doubt_works_line(const struct sim *sim, uint32_t net);

void doubt_note_store(struct sim *sim, uint32_t storage, ps_t origin, unknown_set chips);

#endif
