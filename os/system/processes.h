/* What each system does for process.c. Failures are told by errno, on Windows too. */
#ifndef SIDEPORT_OS_SYSTEM_PROCESSES_H
#define SIDEPORT_OS_SYSTEM_PROCESSES_H

#include "base/core/strbuf.h"
#include "os/processes/process.h"

enum {
    CHILD_STREAMS = 2, /* standard output and error */
    CHILD_CHUNK_BYTES = 1 << 14,
    CHILD_WATCH_MS = 50,
};

enum child_state {
    CHILD_RUNNING,
    CHILD_EXITED,
    CHILD_LOST, /* killed, or crashed: the message says so */
};

struct child;

/* The file that `path` means as a program, to free; NULL if there is none that could be run. */
char *program_file(const char *path);
/* Says how to come by the program. Returns false. */
bool program_fail_missing(const struct process_desc *desc, struct diag *diag);

struct child *child_start(const char *file, const struct process_desc *desc);
/* Waits a moment, and takes whatever the program has said. */
enum child_state child_watch(struct child *child, struct strbuf said[CHILD_STREAMS], int *status,
                             struct diag *diag);
/* If it still runs it is ended, with the programs that it has started. */
void child_destroy(struct child *child);

/* Silent, and out of reach of our terminal. `temp_folder` is as for process_detach. */
bool child_detach(const char *file, const struct process_desc *desc, const char *temp_folder);

#endif
