#include "host/machine/machine.h"

#include <stdarg.h>
#include <stdio.h>

void notes_add(struct notes *notes, enum note_kind kind, const char *format, ...)
{
    if (notes->text[kind][0])
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(notes->text[kind], sizeof notes->text[kind], format, arguments);
    va_end(arguments);
}

const char *notes_at(const struct notes *notes, size_t index)
{
    for (size_t kind = 0; kind < NOTE_KINDS; kind++) {
        if (notes->text[kind][0] && index-- == 0)
            return notes->text[kind];
    }
    return NULL;
}
