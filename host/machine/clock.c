#include "host/machine/clock.h"

#include "base/core/memory.h"
#include "host/bus/timing.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    SLOWEST_HZ = 100000,
    FASTEST_HZ = 50000000,
    /* Beyond this, a 74LS245 lets go of one cycle's data only after the next cycle has begun. */
    FASTEST_BUFFERED_HZ = 11000000,
};

/* So that 3.58MHz means the Coleco's crystal. */
#define SAME_CLOCK_WITHIN 0.0005

/* One block, so that freeing its first member frees all. */
struct clocked_host {
    struct host_desc desc;
    char title[160];
    char assumption[400];
};

struct short_text format_clock(uint32_t hertz)
{
    struct short_text out = format_fixed(hertz / 1e6, 6);
    size_t length = strlen(out.text);
    while (out.text[length - 1] == '0')
        length--;
    length -= out.text[length - 1] == '.';
    snprintf(out.text + length, sizeof out.text - length, " MHz");
    return out;
}

static bool is_in_range(const struct host_desc *host, const char *frequency, double hertz,
                        struct diag *diag)
{
    if (!(hertz >= SLOWEST_HZ && hertz <= FASTEST_HZ))
        return diag_fail(diag, "\"%s\" is not from %s to %s; write as in 10MHz", frequency,
                         format_clock(SLOWEST_HZ).text, format_clock(FASTEST_HZ).text);
    if (host_wiring(host)->data_buffer && hertz > FASTEST_BUFFERED_HZ)
        return diag_fail(diag,
                         "the bus buffers of the host %s are too slow for more than %s; choose a "
                         "slower clock, or a host without buffers, such as z80",
                         host->name, format_clock(FASTEST_BUFFERED_HZ).text);
    return true;
}

static void describe(struct clocked_host *clocked, const struct host_desc *own)
{
    struct host_desc *desc = &clocked->desc;
    struct short_text clock = format_clock(desc->clock_hz);
    snprintf(clocked->title, sizeof clocked->title, "%s at %s", own->title, clock.text);
    snprintf(clocked->assumption, sizeof clocked->assumption,
             "The clock is %s, not the host's own %s. %s%s", clock.text,
             format_clock(own->clock_hz).text,
             timing_is_hurried(desc)
                 ? "The Z80's simulated delays are cut to fit it, as if a faster Z80 were fitted."
                 : "The Z80's delays stay as they are.",
             own->port_count ? " The video chip and the other devices keep their own time." : "");
    desc->title = clocked->title;
    desc->clock_assumption = clocked->assumption;
}

struct host_desc *host_at_clock(const struct host_desc *host, const char *frequency,
                                struct diag *diag)
{
    double hertz = 0;
    if (!parse_value(frequency, UNIT_HERTZ, &hertz, diag) ||
        !is_in_range(host, frequency, hertz, diag))
        return NULL;
    struct clocked_host *clocked = must_alloc(1, sizeof *clocked);
    clocked->desc = *host;
    if (fabs(hertz / host->clock_hz - 1) > SAME_CLOCK_WITHIN) {
        clocked->desc.clock_hz = (uint32_t)llround(hertz);
        /* Even, so that both halves are equal. */
        clocked->desc.clock_period = 2 * llround((double)PS_PER_S / 2 / clocked->desc.clock_hz);
        describe(clocked, host);
    }
    return &clocked->desc;
}
