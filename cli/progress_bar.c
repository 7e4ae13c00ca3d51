#include "cli/progress_bar.h"

#include "base/text/units.h"
#include "cli/print.h"

#include <stdio.h>

#define FORECAST_AFTER_S 5
#define FORECAST_ABOVE_S 60
#define BAR_WIDTH 20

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
    double elapsed = 0;
    if (done == 0)
        bar->line = status_line_begin();
    if (done == count)
        status_line_clear(&bar->line);
    if (done == 0 || done == count || !status_line_due(&bar->line, &elapsed))
        return;
    double left = elapsed / (double)done * (double)(count - done);
    if (bar->line.wanted) {
        int full = (int)(done * BAR_WIDTH / count);
        status_line_draw(&bar->line, "[%.*s%*s] %zu of %zu %s, %s left", full,
                         "####################", BAR_WIDTH - full, "", done, count, bar->noun,
                         roughly(left).text);
    } else if (!bar->forecast && elapsed > FORECAST_AFTER_S && left > FORECAST_ABOVE_S) {
        print_message("%zu %s will take about %s more", count, bar->noun, roughly(left).text);
        bar->forecast = true;
    }
}
