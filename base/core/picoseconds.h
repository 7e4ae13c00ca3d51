/* Simulated time: a signed 64-bit count of picoseconds, enough for 106 days. */
#ifndef SIDEPORT_BASE_CORE_PICOSECONDS_H
#define SIDEPORT_BASE_CORE_PICOSECONDS_H

#include <stdint.h>

typedef int64_t ps_t;

#define PS_PER_NS INT64_C(1000)
#define PS_PER_US INT64_C(1000000)
#define PS_PER_MS INT64_C(1000000000)
#define PS_PER_S INT64_C(1000000000000)

/* Both leave room to add or subtract any real time without overflow. */
#define PS_NEVER (INT64_MAX / 2)
#define PS_LONG_AGO (INT64_MIN / 4)

static inline ps_t ps_min(ps_t a, ps_t b)
{
    return a < b ? a : b;
}

static inline ps_t ps_max(ps_t a, ps_t b)
{
    return a > b ? a : b;
}

static inline double ps_to_seconds(ps_t time)
{
    return (double)time / (double)PS_PER_S;
}

static inline double ps_to_ns(ps_t time)
{
    return (double)time / (double)PS_PER_NS;
}

#endif
