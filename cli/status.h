/* Standard error: messages, and one line of progress that is drawn over and over on a terminal. */
#ifndef SIDEPORT_CLI_STATUS_H
#define SIDEPORT_CLI_STATUS_H

#include "sideport.h"

/* Starts as {0}. */
struct status {
    bool drawn;          /* the line of progress is on the screen */
    bool forecast;       /* has been given, where there is no terminal */
    double started, due; /* in seconds of real time */
};

/* "sideport: <text>", with further lines indented. */
void status_message(struct status *status, const char *text);
/* Shows nothing of short work. Without a terminal it says once how long a run of minutes takes. */
void status_progress(struct status *status, const struct sideport_progress *progress);

#endif
