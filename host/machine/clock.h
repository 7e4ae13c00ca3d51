/* A host with another clock. Only the Z80 and the bus follow it: its devices keep their own time.
 */
#ifndef SIDEPORT_HOST_MACHINE_CLOCK_H
#define SIDEPORT_HOST_MACHINE_CLOCK_H

#include "base/text/units.h"
#include "host/machine/machine.h"

/*
 * A copy of `host` whose clock, title and assumptions follow a frequency such as "10MHz"; release
 * it with free(), before `host`. NULL if that is no frequency, or one that the host cannot take.
 */
struct host_desc *host_at_clock(const struct host_desc *host, const char *frequency,
                                struct diag *diag);

static inline bool host_has_own_clock(const struct host_desc *host)
{
    return host->clock_period == host->own_clock_period;
}

/* "7.3728 MHz", to the hertz. */
struct short_text format_clock(uint32_t hertz);

#endif
