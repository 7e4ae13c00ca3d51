#include "cli/run/progress.h"

#include "base/units.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define FIRST_DELAY_S 0.5
#define INTERVAL_S 0.2
#define CLEAR_LINE "\r\033[K"

static double real_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

struct progress progress_begin(ps_t until)
{
    const char *terminal = getenv("TERM");
    double now = real_seconds();
    return (struct progress){
        .wanted = isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0),
        .started = now,
        .due = now + FIRST_DELAY_S,
        .until = until,
    };
}

void progress_update(struct progress *progress, ps_t now)
{
    double real = progress->wanted ? real_seconds() : 0;
    if (real < progress->due)
        return;
    double simulated = (double)now / (double)PS_PER_S;
    fprintf(stderr, CLEAR_LINE "%.2f s", simulated);
    if (progress->until != PS_NEVER)
        fprintf(stderr, " of %s", format_duration(progress->until).text);
    fprintf(stderr, ", at %.1f times real time; Ctrl-C stops",
            simulated / (real - progress->started));
    progress->shown = true;
    progress->due = real + INTERVAL_S;
}

void progress_end(const struct progress *progress)
{
    if (progress->shown)
        fputs(CLEAR_LINE, stderr);
}
