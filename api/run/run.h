/* A program's run with all the options of `run`: for that command, and for sideport.h's sessions.
 */
#ifndef SIDEPORT_API_RUN_RUN_H
#define SIDEPORT_API_RUN_RUN_H

#include "api/run/io_log.h"
#include "api/run/session.h"
#include "api/run/software.h"
#include "api/run/windows.h"
#include "host/devices/medium.h"

extern const struct command run_command;

/* Starts as {0}, and must not move. */
struct run {
    struct session session;
    struct software software;
    struct windows windows;
    struct causes causes;
    struct io_log io_log;
    struct output screenshot;
    const struct program *images[MOST_MEDIA]; /* the program first, if it is one */
    struct output saved[MOST_MEDIA];
    size_t image_count, saved_count;
    ps_t until;
    const char *until_text;
    bool slowness_explained;
};

/* Up to the first fetch. `usual_end` holds without --for. Close it whether or not this succeeds. */
bool run_open(struct run *run, struct call *call, ps_t usual_end);
/* Goes on until then, or until the end that the options give. */
enum stop run_until(struct run *run, struct call *call, ps_t until);
/* Makes the report, and completes the files. */
bool run_conclude(struct run *run, struct call *call, enum stop stop);
void run_close(struct run *run);

#endif
