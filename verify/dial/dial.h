/*
 * Dials a number with a board's own firmware, and judges what the exchange heard.
 *
 *     dialler = dialler_create(board, NULL, "555-1212", diag);     once; threads may share it
 *     dial_call(dialler, &config, &call, diag);                    for each netlist
 *     dial_call_finish(&call);
 *
 * The firmware finds the number at its symbol NUMBER, in ASCII (digits, and a comma for a pause)
 * with a zero after it, in the room up to its symbol NUMBER_END. It halts when it has dialled.
 */
#ifndef SIDEPORT_VERIFY_DIAL_DIAL_H
#define SIDEPORT_VERIFY_DIAL_DIAL_H

#include "host/observe/trace.h"
#include "host/program/program.h"
#include "netlist/board/board.h"
#include "sim/analog/phone.h"

#define DIAL_FIRMWARE "dial.asm"

struct dialler {
    struct program *program; /* with the number in place */
    bool is_shipped;         /* the program is built in, and no file on disk */
    char *digits;            /* what the exchange should hear */
    ps_t time_limit;         /* for firmware that never halts */
};

/*
 * `firmware` is a path, or failing that the name of a file beside the board. NULL means the board's
 * DIAL_FIRMWARE. NULL on failure.
 */
struct dialler *dialler_create(const struct board *board, const char *firmware, const char *number,
                               struct diag *diag);
/* Takes the program over. NULL is one that failed to load. */
struct dialler *dialler_of_program(struct program *program, const char *number, struct diag *diag);
void dialler_destroy(struct dialler *dialler); /* accepts NULL */

struct dial_config {
    struct computer_config computer;   /* all but the program */
    const struct phone_limits *limits; /* NULL: the default */
    const struct probe_sink *sink;     /* may be NULL; gets the probes, coil, contact and line */
    const struct trace_probe *probes;
    size_t probe_count;
    bool stops_at_error; /* gives up soon after an error finding, with part of the number heard */
};

struct dial_verdict {
    struct phone_hearing heard;
    bool passed; /* the right digits in one call, within the limits; findings are not considered */
    bool not_judged; /* it did not pass, but an unknown chip may be what works the line */
    char problem[PHONE_PROBLEM_SIZE]; /* if not, why, without a final full stop */
};

struct dial_call {
    struct computer *computer; /* finished, for its findings and its time */
    enum stop stop;
    struct dial_verdict verdict;
};

/* False only if the computer cannot be made. A board without a line gets a failed verdict. */
bool dial_call(const struct dialler *dialler, const struct dial_config *config,
               struct dial_call *call, struct diag *diag);
void dial_call_finish(struct dial_call *call); /* accepts a zeroed one */

/*
 * For a caller with a computer of its own, powered on: runs the firmware to its end, and finishes
 * the computer. STOP_INTERRUPTED soon after `gives_up`, which may be NULL, returns true.
 */
enum stop dial_run(const struct dialler *dialler, struct computer *computer,
                   bool (*gives_up)(void *context), void *context);
/* After dial_run. Free `verdict->heard` with phone_hearing_finish. */
void dial_judge(const struct dialler *dialler, const struct sim *sim,
                const struct phone_limits *limits, struct dial_verdict *verdict);

#endif
