/* What a machine has to tell the user about a run. Only the first note of each kind is kept. */
#ifndef SIDEPORT_HOST_MACHINE_NOTES_H
#define SIDEPORT_HOST_MACHINE_NOTES_H

#include "base/core/diag.h"

#include <stddef.h>

enum note_kind {
    NOTE_ASSEMBLY,
    NOTE_SHADOWED,
    NOTE_STRAYED,
    NOTE_RAM_ADDED,
    NOTE_WRITE_LOST,
    NOTE_MAP_HELD,
    NOTE_PROGRAM_HIDDEN,
    NOTE_STUB_READ,
    NOTE_STUB_CALL,
    NOTE_CPM_CALL,
    NOTE_CONSOLE_FULL,
    NOTE_PAPER_FULL,
    NOTE_KINDS,
};

struct notes {
    char text[NOTE_KINDS][512];
};

void notes_add(struct notes *notes, enum note_kind kind, const char *format, ...) PRINTF_LIKE(3, 4);
const char *notes_at(const struct notes *notes, size_t index); /* NULL past the last */

#endif
