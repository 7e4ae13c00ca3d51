/*
 * Other programs, and code that they have compiled. Where a system has neither, these fail and say
 * so.
 */
#ifndef SIDEPORT_OS_PROCESSES_PROCESSES_H
#define SIDEPORT_OS_PROCESSES_PROCESSES_H

#include "base/core/core.h"
#include "os/os.h"

#include <stddef.h>

/* ---- plugin.c: Shared libraries that were compiled on this computer, while we ran. */

/* If this system can load none, the message says so. */
bool plugin_possible(struct diag *diag);
/* The kind of processor that they must be made for, to free. */
char *plugin_processor(void);
/* The address of `symbol`, or NULL. The library stays loaded, and its file may be removed. */
const void *plugin_load(const char *path, const char *symbol, struct diag *diag);

/* ---- process.c: Running other programs, by argument vector: no shell ever parses an argument. */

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
