/* How many of a campaign's tasks are done, and how long the rest will take. */
#ifndef SIDEPORT_CLI_PROGRESS_BAR_H
#define SIDEPORT_CLI_PROGRESS_BAR_H

#include "cli/status_line.h"

#include <stddef.h>

/* Starts as {.noun = "faults"}, and may be used again. */
struct progress_bar {
    const char *noun;
    struct status_line line;
    bool forecast; /* has been given */
};

/*
 * Takes a `struct progress_bar`, as os/threads/parallel.h calls it. Where there is no terminal, it
 * says once how long a run of minutes will take.
 */
void progress_bar_update(void *context, size_t done, size_t count);

#endif
