/* For elements: traces an X back to the unknown chips behind it. See sim/kernel/doubt.h. */
#ifndef SIDEPORT_SIM_KERNEL_DOUBT_TRACE_H
#define SIDEPORT_SIM_KERNEL_DOUBT_TRACE_H

#include "sim/kernel/doubt.h"
#include "sim/kernel/kernel.h"

/* Each gives the unknown chips behind what is X now. The card must have one. */
unknown_set doubt_of_node(const struct sim *sim, uint32_t node);
unknown_set doubt_of_driver(const struct sim *sim, const struct driver *driver);
unknown_set doubt_of_signals(const struct sim *sim, const struct block *block, uint64_t signals);
/* Those that decide whether the driver is on at all. This serves any card. */
unknown_set doubt_of_enable(const struct sim *sim, const struct driver *driver);
/* As doubt_of_node, but a node whose last change was away from X counts too. */
unknown_set doubt_of_change(const struct sim *sim, uint32_t node);

/* Whether an unknown chip works the discrete parts that pull this bus line. */
bool doubt_works_line(const struct sim *sim, uint32_t net);

/* Its entry of sim_storage_doubts(). */
struct storage_doubt *doubt_of_storage(struct sim *sim, uint32_t storage);
void doubt_note_store(struct sim *sim, uint32_t storage, ps_t origin, unknown_set chips);

#endif
