#include "base/core/core.h"

#include <stdio.h>
#include <string.h>

/* Makes room for `extra` more bytes and the NUL. */
static void reserve(struct strbuf *buffer, size_t extra)
{
    const size_t needed = buffer->length + extra + 1;
    if (buffer->data && needed <= buffer->capacity)
        return;
    const size_t capacity = needed > 2 * buffer->capacity ? needed : 2 * buffer->capacity;
    buffer->data = must_realloc(buffer->data, capacity, 1);
    buffer->capacity = capacity;
}

void strbuf_append_bytes(struct strbuf *buffer, const void *bytes, size_t length)
{
    reserve(buffer, length);
    if (length > 0)
        memcpy(buffer->data + buffer->length, bytes, length);
    buffer->length += length;
    buffer->data[buffer->length] = '\0';
}

void strbuf_append(struct strbuf *buffer, const char *text)
{
    strbuf_append_bytes(buffer, text, strlen(text));
}

void strbuf_append_char(struct strbuf *buffer, char character)
{
    strbuf_append_bytes(buffer, &character, 1);
}

void strbuf_repeat(struct strbuf *buffer, const char *text, size_t times)
{
    for (size_t i = 0; i < times; i++)
        strbuf_append(buffer, text);
}

void strbuf_vprintf(struct strbuf *buffer, const char *format, va_list arguments)
{
    char most_texts[256];
    va_list trial;
    va_copy(trial, arguments);
    const int length = vsnprintf(most_texts, sizeof most_texts, format, trial);
    va_end(trial);
    if (length <= 0)
        return;
    reserve(buffer, (size_t)length);
    if ((size_t)length < sizeof most_texts)
        memcpy(buffer->data + buffer->length, most_texts, (size_t)length + 1);
    else
        vsnprintf(buffer->data + buffer->length, (size_t)length + 1, format, arguments);
    buffer->length += (size_t)length;
}

void strbuf_printf(struct strbuf *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    strbuf_vprintf(buffer, format, arguments);
    va_end(arguments);
}

const char *strbuf_text(const struct strbuf *buffer)
{
    return buffer->data ? buffer->data : "";
}

char *strbuf_take(struct strbuf *buffer)
{
    char *text = buffer->data ? buffer->data : must_alloc(1, 1);
    *buffer = (struct strbuf){0};
    return text;
}

void strbuf_clear(struct strbuf *buffer)
{
    buffer->length = 0;
    if (buffer->data)
        buffer->data[0] = '\0';
}

void strbuf_finish(struct strbuf *buffer)
{
    free(buffer->data);
    *buffer = (struct strbuf){0};
}
