/* What a run leaves in the machine: the picture, the printer's paper, the media, untyped keys. */
#ifndef SIDEPORT_API_RUN_RESULTS_H
#define SIDEPORT_API_RUN_RESULTS_H

#include "api/run/session.h"
#include "host/devices/medium.h"

/* Starts as {0}. */
struct results {
    struct output screenshot;
    const struct program *images[MOST_MEDIA]; /* the program first, if it is one */
    struct output saved[MOST_MEDIA];
    size_t image_count, saved_count;
};

/* Opens the files of --screenshot and --save-image, so that a bad path is known before the run. */
bool results_open(struct results *results, const struct session *session, struct call *call);
/* Prints, and adds "printer_text", "media" and "typing". */
void results_report(const struct results *results, const struct session *session,
                    struct call *call);
/* After session_conclude. */
bool results_write(struct results *results, const struct session *session, struct call *call);
void results_close(struct results *results);

#endif
