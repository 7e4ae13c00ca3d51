/* Reading whole files within a limit, and handling paths. Messages begin with the path. */
#ifndef SIDEPORT_OS_FILES_FILE_H
#define SIDEPORT_OS_FILES_FILE_H

#include "base/core/diag.h"

#include <stddef.h>

#define MEBIBYTE ((size_t)1 << 20)

/*
 * Returns the bytes and a NUL after them, to free, or NULL. A path that ends in .gz is unpacked,
 * and `limit` then holds for the unpacked size.
 */
unsigned char *file_read(const char *path, size_t limit, size_t *size, struct diag *diag);
/* file_read, then text_decode. */
char *file_read_text(const char *path, size_t limit, struct diag *diag);

bool path_exists(const char *path);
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
