/* How large a waveform file will become, going by its growth since tracing last began. */
#ifndef SIDEPORT_VCD_WRITE_FORECAST_H
#define SIDEPORT_VCD_WRITE_FORECAST_H

#include "base/core/picoseconds.h"

#include <stdbool.h>

/* Less than this says little: it may be a header, or one burst. */
#define FORECAST_SAMPLE_BYTES 4e6

struct growth_point {
    ps_t time;
    double bytes;
};

struct growth {
    struct growth_point first, last;
};

static inline bool growth_is_measured(const struct growth *growth)
{
    return growth->last.bytes - growth->first.bytes >= FORECAST_SAMPLE_BYTES &&
           growth->last.time > growth->first.time;
}

/* These three need a growth that is measured. */
static inline double growth_per_ps(const struct growth *growth)
{
    return (growth->last.bytes - growth->first.bytes) /
           (double)(growth->last.time - growth->first.time);
}

static inline double growth_bytes_at(const struct growth *growth, ps_t time)
{
    return growth->last.bytes + growth_per_ps(growth) * (double)ps_max(0, time - growth->last.time);
}

/* The longest of 1, 2 and 5 times a power of ten, from 1 us to 1000 s, that fits in `bytes`. */
static inline ps_t growth_round_span(const struct growth *growth, double bytes)
{
    ps_t span = PS_PER_US;
    for (unsigned step = 0; span < 1000 * PS_PER_S; step++) {
        ps_t next = step % 3 == 1 ? span / 2 * 5 : span * 2;
        if ((double)next * growth_per_ps(growth) > bytes)
            break;
        span = next;
    }
    return span;
}

#endif
