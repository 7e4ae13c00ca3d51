/*
 * Boards and plans are passed around, and what they read can end up in a report that is passed
 * back. So a file that one of them names must be a regular file in its own folder or below, once
 * links are followed, and not a hidden one. Folders listed in $SIDEPORT_TRUST are open too.
 */
#ifndef SIDEPORT_OS_FILES_FENCE_H
#define SIDEPORT_OS_FILES_FENCE_H

#include "base/core/diag.h"

/* A plan may read the folder of ROMs as well, which the user names here or by --rom-dir. */
#define ROMS_VARIABLE "SIDEPORT_ROMS"

/* A NULL `folder` allows anything. So is a missing file allowed, for its reader to report. */
bool fence_allows(const char *folder, const char *path, struct diag *diag);

#endif
