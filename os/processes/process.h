/* Running other programs, by argument vector: no shell ever parses an argument. */
#ifndef SIDEPORT_OS_PROCESSES_PROCESS_H
#define SIDEPORT_OS_PROCESSES_PROCESS_H

#include "base/core/diag.h"

#include <stddef.h>

#define PROCESS_MAX_OUTPUT ((size_t)256 << 20)

struct process_desc {
    const char *const *argv; /* NULL-terminated; argv[0] is looked up on PATH */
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

/*
 * Runs the program with no input and waits. True means that it exited, with whatever status; false
 * that it was missing, killed, too slow or too talkative, and then `result` holds nothing. A signal
 * that would have ended us is such a failure too, so that callers tidy up; it stays pending and
 * blocked, and fails every later run.
 */
bool process_run(const struct process_desc *desc, struct process_result *result, struct diag *diag);
void process_result_finish(struct process_result *result);
/* process_run, for when only success matters: any status but 0 fails, quoting what it said. */
bool process_check(const struct process_desc *desc, struct diag *diag);
/* Starts a program that may outlive us, such as a viewer, and discards its output. */
bool process_detach(const struct process_desc *desc, struct diag *diag);
/* The same; and a folder of temp_folder_create is removed when the program ends, if it starts. */
bool process_detach_with_folder(const struct process_desc *desc, const char *temp_folder,
                                struct diag *diag);
bool process_on_path(const char *program);

/* A new private folder under $TMPDIR, or NULL. */
char *temp_folder_create(struct diag *diag);
/* Removes the folder with all it holds, and frees the string. Accepts NULL. */
void temp_folder_destroy(char *folder);

#endif
