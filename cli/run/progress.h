/* A line on standard error that shows how far a long run has got, if that is a terminal. */
#ifndef SIDEPORT_CLI_RUN_PROGRESS_H
#define SIDEPORT_CLI_RUN_PROGRESS_H

#include "base/picoseconds.h"

#include <stdbool.h>
#include <stddef.h>

struct progress {
    bool wanted, shown;
    double started, due; /* in seconds of real time */
    ps_t until;
};

/* `until` may be PS_NEVER. */
struct progress progress_begin(ps_t until);
/* Cheap: it draws a few times a second, and not at all in a short run. */
void progress_update(struct progress *progress, ps_t now);
void progress_end(const struct progress *progress);

/* The same for a count of tasks. Starts as {.noun = "faults"}, and may be used again. */
struct progress_bar {
    const char *noun;
    struct progress line;
    bool forecast; /* has been given */
};

/*
 * Takes a `struct progress_bar`, as base/parallel.h calls it. Where there is no terminal, it says
 * once how long a run of minutes will take.
 */
void progress_bar_update(void *context, size_t done, size_t count);

#endif
