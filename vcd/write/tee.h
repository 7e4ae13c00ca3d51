/* Passes one producer's reports to several sinks, in the order in which they were added. */
#ifndef SIDEPORT_VCD_WRITE_TEE_H
#define SIDEPORT_VCD_WRITE_TEE_H

#include "base/core/probe.h"

#define PROBE_TEE_MAX_SINKS 4

/* Starts zeroed, and must outlive the sink made from it. */
struct probe_tee {
    struct probe_sink sinks[PROBE_TEE_MAX_SINKS];
    size_t count;
};

void probe_tee_add(struct probe_tee *tee, struct probe_sink sink);
/* Call it after the last add: a tee of one sink costs nothing, as it returns that sink. */
struct probe_sink probe_tee_sink(struct probe_tee *tee);

#endif
