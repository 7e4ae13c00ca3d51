/*
 * What each system does for the rest of os/, besides the simplest functions of file.h.
 * Failures are told by errno, on Windows too.
 */
#ifndef SIDEPORT_OS_SYSTEM_FILES_H
#define SIDEPORT_OS_SYSTEM_FILES_H

#include "os/files/file.h"
#include "os/files/folder.h"
#include "os/files/output.h"

#ifdef _WIN32
#define PATH_SLASHES "/\\"
#define PATH_LIST_SEPARATOR ";"
#define EMPTY_PATH_ENTRY "" /* means nothing; PATH often ends with one */
#else
#define PATH_SLASHES "/"
#define PATH_LIST_SEPARATOR ":"
#define EMPTY_PATH_ENTRY "."
#endif

const char *system_error_text(int error);

size_t path_drive_length(const char *path); /* of a "C:" at its start */
/* Of the "\\server\share" at its start: merely to look at such a path calls that server. */
size_t path_share_length(const char *path);
/* Whether the system would take the one spelling for the other. */
bool path_spelt_alike(const char *a, size_t a_length, const char *b, size_t b_length);
/* Absolute and without links, to free; or NULL. */
char *path_real(const char *path);
/* Where a write to `path` would land, to free. That need not exist yet. */
char *path_follow_links(const char *path);

struct path_facts descriptor_facts(int descriptor);
bool facts_of_one_file(struct path_facts a, struct path_facts b);

/* Both give a binary descriptor that no other program inherits, or -1. */
int file_open_descriptor(const char *path);
int file_create_descriptor(const char *path);              /* EEXIST if anything is there */
FILE *descriptor_stream(int descriptor, const char *mode); /* accepts -1; closes it on failure */
bool file_replace(const char *from, const char *to);

bool folder_create(const char *path); /* for the user alone */
/* Gives every name, "." and ".." too, until `take` returns false. */
bool folder_scan(const char *folder, bool (*take)(void *context, const char *name), void *context);
char *folder_for_temporaries(void); /* to free */

/* Gives the stream of an output that has its path and target, and is no folder; or NULL. */
FILE *output_start(struct output *output);
/* Makes a `fleeting` output's file outlast its stream, under the name `temporary`. */
bool output_keep(struct output *output);
/* Has `create` try names beside the target until one is free. Gives its result, or -1. */
int output_name_temporary(struct output *output, int (*create)(const char *name, void *context),
                          void *context);
int output_create_temporary(struct output *output); /* the same for a new file: a descriptor */

#endif
