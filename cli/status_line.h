/* One line on standard error, drawn over and over while work goes on, if that is a terminal. */
#ifndef SIDEPORT_CLI_STATUS_LINE_H
#define SIDEPORT_CLI_STATUS_LINE_H

#include "base/core/diag.h"

#include <stdbool.h>

struct status_line {
    bool wanted, shown;
    double started, due; /* in seconds of real time */
};

struct status_line status_line_begin(void);
/* Cheap. True a few times a second, and never in short work; it then gives the seconds so far. */
bool status_line_due(struct status_line *line, double *elapsed);
/* Only where the line is `wanted`. */
void status_line_draw(struct status_line *line, const char *format, ...) PRINTF_LIKE(2, 3);
void status_line_clear(const struct status_line *line);

#endif
