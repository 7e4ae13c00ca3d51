/*
 * Output files that are whole or absent: each is written beside its target and renamed when all
 * went well. Symbolic links are followed. Devices and pipes (/dev/stdout) are written in place, and
 * a pipe that has lost its reader is a failure, not a signal.
 */
#ifndef SIDEPORT_OS_FILES_OUTPUT_H
#define SIDEPORT_OS_FILES_OUTPUT_H

#include "base/core/diag.h"

#include <stddef.h>
#include <stdio.h>

struct output {
    FILE *stream;    /* write here, unchecked: output_commit reports any failure */
    char *path;      /* as the user gave it */
    char *target;    /* with links followed */
    char *temporary; /* NULL when writing in place, and while the file is unnamed */
    bool fleeting;   /* the file would vanish with its stream, so that no crash can leave it */
};

bool output_open(struct output *output, const char *path, struct diag *diag);
/* Closes, and renames or cleans up. Either way the output is finished. */
bool output_commit(struct output *output, struct diag *diag);
/* Leaves the target as it was. Accepts an output that is zeroed, finished, or failed to open. */
void output_abandon(struct output *output);
/* Writes what a file holds, byte for byte. False if that cannot be read. */
bool output_append_file(struct output *output, const char *path, struct diag *diag);
/* Opens, writes and commits. */
bool output_write_file(const char *path, const void *bytes, size_t size, struct diag *diag);

/* Whether two paths name one regular file, through any links, or will once it is written. */
bool path_same_file(const char *a, const char *b);
/* Whether it is the file or pipe that standard output goes to. A terminal does not count. */
bool path_is_standard_output(const char *path);

#endif
