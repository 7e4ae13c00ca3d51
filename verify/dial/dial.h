/*
 * Dials a number with a board's own firmware, and judges what the exchange heard.
 *
 *     dialler = dialler_create(board, NULL, "555-1212", diag);     once; threads may share it
 *     dial_run(dialler, computer, NULL, NULL);                     for each computer
 *     dial_judge(dialler, computer_sim(computer), NULL, &verdict);
 *
 * The firmware finds the number at its symbol NUMBER, in ASCII (digits, and a comma for a pause)
 * with a zero after it, in the room up to its symbol NUMBER_END. It halts when it has dialled.
 */
#ifndef SIDEPORT_VERIFY_DIAL_DIAL_H
#define SIDEPORT_VERIFY_DIAL_DIAL_H

#include "host/bus/bus.h"
#include "host/program/program.h"
#include "sim/analog/analog.h"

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

struct dial_verdict {
    struct phone_hearing heard;
    bool passed; /* the right digits in one call, within the limits; findings are not considered */
    bool not_judged; /* it did not pass, but an unknown chip may be what works the line */
    char problem[PHONE_PROBLEM_SIZE]; /* if not, why, without a final full stop */
};

/*
 * Runs the firmware to its end on a computer that has it and is powered on, and finishes the
 * computer. STOP_INTERRUPTED soon after `gives_up`, which may be NULL, returns true.
 */
enum stop dial_run(const struct dialler *dialler, struct computer *computer,
                   bool (*gives_up)(void *context), void *context);
/* After dial_run. Free `verdict->heard` with phone_hearing_finish. */
void dial_judge(const struct dialler *dialler, const struct sim *sim,
                const struct phone_limits *limits, struct dial_verdict *verdict);

#endif
