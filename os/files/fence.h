/*
 * Boards and plans are passed around, and what they read can end up in a report that is passed
 * back. So a file that one of them names must be a regular file in its own folder or below, once
 * links are followed, and not a hidden one. The folders that the user trusts are open too.
 */
#ifndef SIDEPORT_OS_FILES_FENCE_H
#define SIDEPORT_OS_FILES_FENCE_H

#include "base/core/diag.h"
#include "os/surroundings.h"

#include <stddef.h>

struct fence {
    const char *folder;
    const struct surroundings *surroundings; /* NULL: no other folder is trusted */
};

/* A NULL fence or folder allows anything. A missing file is allowed, for its reader to report. */
bool fence_allows(const struct fence *fence, const char *path, struct diag *diag);
/* As file_read, if the fence allows it. */
unsigned char *fence_read(const struct fence *fence, const char *path, size_t limit, size_t *size,
                          struct diag *diag);

#endif
