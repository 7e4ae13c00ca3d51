/*
 * Tables as spreadsheets and instruments save them, read a row at a time.
 *
 *     struct csv csv;
 *     if (!csv_open(&csv, path, bytes, size, diag))
 *         return false;
 *     while (csv_next(&csv, diag))
 *         use(csv.cells, csv.count, csv.line);
 *     bool ok = !csv.failed;
 *     csv_finish(&csv);
 *
 * Any encoding of text_decode will do. The separator is a tab, semicolon, comma or bar, whichever
 * the first lines use or a "sep=" line names; failing those, spaces. Cells may be quoted, and come
 * trimmed. Empty rows are passed over, and so are comments: rows that begin with # or //, or with ;
 * where that is not the separator. A # alone in its cell is a column's heading, and #N/A is data.
 */
#ifndef SIDEPORT_BASE_FORMATS_CSV_H
#define SIDEPORT_BASE_FORMATS_CSV_H

#include "base/core/diag.h"

#include <stddef.h>

#define CSV_MAX_CELLS 16384

struct csv {
    char **cells; /* of the present row, less empty ones at its end; the text lasts until the end */
    size_t count;
    unsigned line; /* on which the present row begins, from 1 */
    char separator;
    bool failed;
    const char *name; /* for messages; not copied */
    char *text, *rest;
    unsigned rest_line;
};

bool csv_open(struct csv *csv, const char *name, const void *bytes, size_t size, struct diag *diag);
/* False at the end, and on failure, which sets `failed`. */
bool csv_next(struct csv *csv, struct diag *diag);
/* Fails with "name:line: <text>", for the present row. Returns false. */
bool csv_fail(struct csv *csv, struct diag *diag, const char *format, ...) PRINTF_LIKE(3, 4);
void csv_finish(struct csv *csv); /* accepts one that failed to open */

#endif
