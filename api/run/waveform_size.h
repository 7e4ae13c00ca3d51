/* Says early that a waveform will be large, and refuses one that is too large for --view alone. */
#ifndef SIDEPORT_API_RUN_WAVEFORM_SIZE_H
#define SIDEPORT_API_RUN_WAVEFORM_SIZE_H

#include "api/call/command.h"
#include "vcd/write/forecast.h"

#define ANNOUNCED_BYTES 50e6
#define VIEW_MAX_BYTES 250e6

/* When the run will end, if that is before `limit`; it need not look past `enough`. */
typedef ps_t run_end_fn(void *context, ps_t limit, ps_t enough);

struct size_watch {
    struct call *call;
    struct growth growth;
    ps_t end;             /* of the run, at the latest; 0 if not known */
    run_end_fn *find_end; /* asked once, and only if the file could be large; may be NULL */
    void *context;
    bool announced;
    bool refused; /* and the call's diag says why */
};

/* The file has got this far, and the present stretch of it ends by `window_end`. */
void size_watch_update(struct size_watch *watch, struct growth_point now, ps_t window_end);

#endif
