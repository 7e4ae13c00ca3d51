/* The data files compiled into the program. The build generates the table. */
#ifndef SIDEPORT_BASE_CORE_EMBEDDED_H
#define SIDEPORT_BASE_CORE_EMBEDDED_H

#include <stddef.h>

struct embedded_file {
    const char *path;          /* from the project's root: "boards/NAME/board.json" */
    const unsigned char *data; /* followed by a NUL that `size` does not count */
    size_t size;
};

extern const struct embedded_file embedded_files[];
extern const size_t embedded_file_count;

const struct embedded_file *embedded_find(const char *path); /* NULL if there is none */
/*
 * The next file whose path starts with `prefix`:
 *
 *     for (const struct embedded_file *file = NULL; (file = embedded_next("boards/", file));)
 */
const struct embedded_file *embedded_next(const char *prefix, const struct embedded_file *previous);

#endif
