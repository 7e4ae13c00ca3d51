#include "cli/status_line.h"

#include "base/text/escape.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define FIRST_DELAY_S 0.5
#define INTERVAL_S 0.2
#define CLEAR_LINE "\r\033[K"
#define WRAP_OFF "\033[?7l"
#define WRAP_ON "\033[?7h"

static double real_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

struct status_line status_line_begin(void)
{
    const char *terminal = getenv("TERM");
    double now = real_seconds();
    return (struct status_line){
        .wanted = isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0),
        .started = now,
        .due = now + FIRST_DELAY_S,
    };
}

bool status_line_due(struct status_line *line, double *elapsed)
{
    double now = real_seconds();
    if (now < line->due)
        return false;
    line->due = now + INTERVAL_S;
    *elapsed = now - line->started;
    return true;
}

void status_line_draw(struct status_line *line, const char *format, ...)
{
    struct strbuf text = {0};
    va_list arguments;
    va_start(arguments, format);
    escape_vprintf(&text, format, arguments);
    va_end(arguments);
    /* A line that wrapped in a narrow terminal could not be drawn over. */
    fprintf(stderr, CLEAR_LINE WRAP_OFF "%s" WRAP_ON, strbuf_text(&text));
    strbuf_finish(&text);
    line->shown = true;
}

void status_line_clear(const struct status_line *line)
{
    if (line->shown)
        fputs(CLEAR_LINE, stderr);
}
