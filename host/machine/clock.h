/* A host's clock. Only the Z80 and the bus follow it: its devices keep their own time. */
#ifndef SIDEPORT_HOST_MACHINE_CLOCK_H
#define SIDEPORT_HOST_MACHINE_CLOCK_H

#include "base/text/units.h"
#include "host/machine/host.h"

#define SLOWEST_CLOCK_HZ 100000U
#define FASTEST_CLOCK_HZ 50000000U

/* A frequency such as "10MHz", within those limits. */
bool parse_clock(const char *frequency, uint32_t *hertz, struct diag *diag);
/* To the nearest even picosecond, so that both halves are equal. */
ps_t clock_period(uint32_t hertz);

/* Once: its clock, title and assumptions follow. Fails for a frequency that it cannot take. */
bool host_set_clock(struct host_desc *host, const char *frequency, struct diag *diag);

static inline bool host_has_own_clock(const struct host_desc *host)
{
    return host->clock_period == host->own_clock_period;
}

/* "7.3728 MHz", to the hertz. */
struct short_text format_clock(uint32_t hertz);

#endif
