
#include "base/text/text.h"

#include <stdio.h>
#include <string.h>

/* A message that is too long loses its middle, since the place comes first and the fix last. */
static void set_message(struct diag *diag, const char *text)
{
    const size_t length = strlen(text);
    if (length < sizeof diag->message) {
        memcpy(diag->message, text, length + 1);
        return;
    }
    const size_t half = sizeof diag->message / 2 - sizeof "...";
    size_t head = half;
    while (head > 0 && utf8_continues(text[head]))
        head--;
    const char *tail = text + length - half;
    while (utf8_continues(*tail))
        tail++;
    snprintf(diag->message, sizeof diag->message, "%.*s...%s", (int)head, text, tail);
}

bool diag_vfail(struct diag *diag, const char *format, va_list arguments)
{
    char *text = must_vformat(format, arguments);
    set_message(diag, text);
    diag->cause = DIAG_OTHER;
    diag->place.line = 0;
    free(text);
    return false;
}

bool diag_fail(struct diag *diag, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    diag_vfail(diag, format, arguments);
    va_end(arguments);
    return false;
}

bool diag_prefix(struct diag *diag, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *prefix = must_vformat(format, arguments);
    va_end(arguments);
    char *text = must_format("%s: %s", prefix, diag->message);
    set_message(diag, text);
    free(text);
    free(prefix);
    return false;
}

bool diag_locate(struct diag *diag, const char *file, unsigned line, unsigned column)
{
    struct diag_place *place = &diag->place;
    if (place->line == 0 && strlen(file) < sizeof place->file) {
        *place = (struct diag_place){.line = line, .column = column, .tail = strlen(diag->message)};
        memcpy(place->file, file, strlen(file) + 1);
    }
    return column ? diag_prefix(diag, "%s:%u:%u", file, line, column)
                  : diag_prefix(diag, "%s:%u", file, line);
}

const char *diag_tail(const struct diag *diag)
{
    size_t length = strlen(diag->message);
    bool may_be_cut = length > sizeof diag->message - 4 * sizeof "...";
    bool is_known = diag->place.line > 0 && diag->place.tail <= length && !may_be_cut;
    return is_known ? diag->message + length - diag->place.tail : diag->message;
}
