/* Running other programs, by argument vector: no shell ever parses an argument. */
#ifndef SIDEPORT_OS_PROCESSES_PROCESS_H
#define SIDEPORT_OS_PROCESSES_PROCESS_H

#include "base/core/diag.h"
#include "os/surroundings.h"

#include <stddef.h>

#define PROCESS_MAX_OUTPUT ((size_t)256 << 20)

struct process_desc {
    const struct surroundings *surroundings;
    const char *const *argv; /* NULL-terminated; argv[0] is a name on the program path */
    const char *package;     /* the Debian package to name if it is missing; NULL: argv[0] */
    const char *folder;      /* to run in; NULL: ours */
    unsigned time_limit_ms;  /* 0: none */
};

struct process_result {
    int status; /* the exit status */
    char *out;  /* standard output, NUL-terminated */
    size_t out_size;
    char *err;
};

/* Whether the program is there. If not, the message says how to come by it on this system. */
bool process_available(const struct process_desc *desc, struct diag *diag);
/*
 * Runs the program with no input and waits. True means that it exited, with whatever status; false
 * that it was missing, killed, cancelled, too slow or too talkative, and then `result` holds
 * nothing.
 */
bool process_run(const struct process_desc *desc, struct process_result *result, struct diag *diag);
void process_result_finish(struct process_result *result);
/* process_run, for when only success matters: any status but 0 fails, quoting what it said. */
bool process_check(const struct process_desc *desc, struct diag *diag);
/*
 * Starts a program that may outlive us, such as a viewer, and discards its output. A `temp_folder`
 * that is not NULL is removed when the program ends, except on Windows.
 */
bool process_detach(const struct process_desc *desc, const char *temp_folder, struct diag *diag);

#endif
