/* What an import has to say. Subjects that share a text are gathered under it. */
#ifndef SIDEPORT_NETLIST_IMPORT_NOTES_H
#define SIDEPORT_NETLIST_IMPORT_NOTES_H

#include "netlist/import/import.h"

/* Starts as {0}, and copies all text. */
struct import_notes {
    struct import_note *items; /* without their lines */
    size_t count;
    struct map by_text;
    struct arena arena;
};

void import_notes_add(struct import_notes *notes, enum import_weight weight, const char *subject,
                      const char *format, ...) PRINTF_LIKE(4, 5);
void import_notes_vadd(struct import_notes *notes, enum import_weight weight, const char *subject,
                       const char *format, va_list arguments) PRINTF_LIKE(4, 0);
bool import_notes_have(const struct import_notes *notes, enum import_weight weight);
/* Puts them after those that the import has. */
void import_notes_publish(const struct import_notes *notes, struct import *import);
void import_notes_finish(struct import_notes *notes);

#endif
