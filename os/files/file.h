/*
 * Reading files, and handling paths. Messages begin with the path. Paths are UTF-8 everywhere; on
 * Windows they may have either slash, a drive letter or a server's name.
 */
#ifndef SIDEPORT_OS_FILES_FILE_H
#define SIDEPORT_OS_FILES_FILE_H

#include "base/core/diag.h"

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#define MEBIBYTE ((size_t)1 << 20)

struct json_doc;
struct zip_reader;

/*
 * Returns the bytes and a NUL after them, to free, or NULL. A path that ends in .gz is unpacked,
 * and `limit` then holds for the unpacked size.
 */
unsigned char *file_read(const char *path, size_t limit, size_t *size, struct diag *diag);
/* file_read, then text_decode. */
char *file_read_text(const char *path, size_t limit, struct diag *diag);
/* file_read, then json_parse. */
struct json_doc *json_load(const char *path, struct diag *diag);
/* zip_pick, on a file. */
bool zip_read(const char *path, const struct zip_reader *reader);
/* For what is too long to hold: a binary stream to read and fclose, or NULL. */
FILE *file_open(const char *path, struct diag *diag);

/* Takes a link itself, and an empty folder too. On failure errno says why. */
bool file_remove(const char *path);
void file_touch(const char *path); /* makes it count as just modified */

enum path_kind {
    PATH_ABSENT, /* or out of reach: errno says which */
    PATH_FILE,   /* a regular one */
    PATH_FOLDER,
    PATH_DEVICE, /* such as a terminal */
    PATH_OTHER,  /* such as a pipe */
};

struct path_facts {
    enum path_kind kind;
    uint64_t size;
    int64_t modified;        /* later is greater */
    uint64_t volume, number; /* tell it from any other; the number is 0 if the system has none */
    bool marked_hidden;      /* by Windows' attribute */
};

struct path_facts path_facts(const char *path); /* links are followed */
bool path_exists(const char *path);
bool path_is_taken(const char *path); /* it exists, or is a link that leads nowhere */
bool path_is_folder(const char *path);
/* In any letter case. `extension` includes its dot, and may be double: ".vcd.gz". */
bool path_has_extension(const char *path, const char *extension);
/* Whether file_read gives a file of that kind: NAME.hex and NAME.hex.gz both hold a ".hex". */
bool path_holds(const char *path, const char *extension);
const char *path_name(const char *path); /* what follows the last slash */

/* These three return a string to free. */
char *path_folder(const char *path);                   /* "." for a bare name */
char *path_join(const char *folder, const char *name); /* `name` alone if it is absolute */
char *path_with_extension(const char *path, const char *extension); /* replaces .x or .x.gz */

#endif
