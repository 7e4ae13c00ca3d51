#include "cli/status.h"

#include "os/terminal/terminal.h"

#include <string.h>

#define FIRST_DELAY_S 0.5
#define INTERVAL_S 0.2
#define FORECAST_AFTER_S 5
#define FORECAST_ABOVE_S 60
#define BAR "####################"
#define CLEAR_LINE "\r\033[K"
#define WRAP_OFF "\033[?7l"
#define WRAP_ON "\033[?7h"

static void clear_line(struct status *status)
{
    if (status->drawn)
        fputs(CLEAR_LINE, stderr);
    status->drawn = false;
}

void status_message(struct status *status, const char *text)
{
    fflush(stdout);
    clear_line(status);
    for (const char *lead = "sideport: "; *text; lead = "    ") {
        size_t length = strcspn(text, "\n");
        fputs(lead, stderr);
        terminal_write(stderr, text, length);
        fputc('\n', stderr);
        text += length + (text[length] == '\n');
    }
}

static void put_roughly(double seconds)
{
    if (seconds < 100)
        fprintf(stderr, "%.0f s", seconds + 0.5);
    else if (seconds < 100 * 60)
        fprintf(stderr, "%.0f min", seconds / 60);
    else
        fprintf(stderr, "%.1f h", seconds / 3600);
}

static void draw_line(const struct sideport_progress *progress, double elapsed, double left)
{
    /* A line that wrapped in a narrow terminal could not be drawn over. */
    fputs(CLEAR_LINE WRAP_OFF, stderr);
    if (progress->tasks) {
        int width = (int)strlen(BAR);
        fprintf(stderr, "[%-*.*s] %.0f of %.0f %s, ", width,
                (int)(width * progress->done / progress->total), BAR, progress->done,
                progress->total, progress->tasks);
        put_roughly(left);
        fputs(" left", stderr);
    } else {
        fprintf(stderr, "%.2f s", progress->done);
        if (progress->total > 0)
            fprintf(stderr, " of %g s", progress->total);
        fprintf(stderr, ", at %.1f times real time; Ctrl-C stops", progress->done / elapsed);
    }
    fputs(WRAP_ON, stderr);
}

void status_progress(struct status *status, const struct sideport_progress *progress)
{
    double now = terminal_seconds();
    if (progress->stage != SIDEPORT_WORKING) {
        clear_line(status);
        status->started = now;
        status->due = now + FIRST_DELAY_S;
    }
    if (now < status->due || progress->done <= 0)
        return;
    status->due = now + INTERVAL_S;
    double elapsed = now - status->started;
    double left = elapsed / progress->done * (progress->total - progress->done);
    if (terminal_takes_codes(stderr)) {
        draw_line(progress, elapsed, left);
        status->drawn = true;
    } else if (progress->tasks && !status->forecast && elapsed > FORECAST_AFTER_S &&
               left > FORECAST_ABOVE_S) {
        fflush(stdout);
        fprintf(stderr, "sideport: %.0f %s will take about ", progress->total, progress->tasks);
        put_roughly(left);
        fputs(" more\n", stderr);
        status->forecast = true;
    }
}
