#include "cli/run/progress.h"

#include "base/units.h"
#include "cli/print.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define FIRST_DELAY_S 0.5
#define INTERVAL_S 0.2
#define FORECAST_AFTER_S 5
#define FORECAST_ABOVE_S 60
#define BAR_WIDTH 20
#define CLEAR_LINE "\r\033[K"
/* A line that wrapped in a narrow terminal could not be drawn over. */
#define ONE_ROW(text) CLEAR_LINE "\033[?7l" text "\033[?7h"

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
    bool ends = progress->until != PS_NEVER;
    fprintf(stderr, ONE_ROW("%.2f s%s%s, at %.1f times real time; Ctrl-C stops"), simulated,
            ends ? " of " : "", ends ? format_duration(progress->until).text : "",
            simulated / (real - progress->started));
    progress->shown = true;
    progress->due = real + INTERVAL_S;
}

void progress_end(const struct progress *progress)
{
    if (progress->shown)
        fputs(CLEAR_LINE, stderr);
}

static struct short_text roughly(double seconds)
{
    struct short_text out;
    if (seconds < 100)
        snprintf(out.text, sizeof out.text, "%.0f s", seconds + 0.5);
    else if (seconds < 100 * 60)
        snprintf(out.text, sizeof out.text, "%.0f min", seconds / 60);
    else
        snprintf(out.text, sizeof out.text, "%.1f h", seconds / 3600);
    return out;
}

void progress_bar_update(void *context, size_t done, size_t count)
{
    struct progress_bar *bar = context;
    struct progress *line = &bar->line;
    if (done == 0)
        *line = progress_begin(PS_NEVER);
    if (done == count)
        progress_end(line);
    double now = real_seconds();
    if (done == 0 || done == count || now < line->due)
        return;
    line->due = now + INTERVAL_S;
    double left = (now - line->started) / (double)done * (double)(count - done);
    if (line->wanted) {
        int full = (int)(done * BAR_WIDTH / count);
        fprintf(stderr, ONE_ROW("[%.*s%*s] %zu of %zu %s, %s left"), full, "####################",
                BAR_WIDTH - full, "", done, count, bar->noun, roughly(left).text);
        line->shown = true;
    } else if (!bar->forecast && now - line->started > FORECAST_AFTER_S &&
               left > FORECAST_ABOVE_S) {
        print_message("%zu %s will take about %s more", count, bar->noun, roughly(left).text);
        bar->forecast = true;
    }
}
