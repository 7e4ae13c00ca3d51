/* No program is ever found, so none is started. */
#include "os/system/system.h"

char *program_file(const char *path)
{
    (void)path;
    return NULL;
}

bool program_fail_missing(const struct process_desc *desc, struct diag *diag)
{
    return diag_fail(diag,
                     "%s is a separate program, and WebAssembly can start none; use sideport for "
                     "Linux or Windows",
                     desc->argv[0]);
}

struct child *child_start(const char *file, const struct process_desc *desc)
{
    (void)file;
    (void)desc;
    return NULL;
}

enum child_state child_watch(struct child *child, struct strbuf said[CHILD_STREAMS], int *status,
                             struct diag *diag)
{
    (void)child;
    (void)said;
    (void)diag;
    *status = 0;
    return CHILD_LOST;
}

void child_destroy(struct child *child)
{
    (void)child;
}

bool child_detach(const char *file, const struct process_desc *desc, const char *temp_folder)
{
    (void)temp_folder;
    return child_start(file, desc);
}
