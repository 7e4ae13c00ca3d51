/* A growing string, which may also hold raw bytes. It starts as {0}. */
#ifndef SIDEPORT_BASE_CORE_STRBUF_H
#define SIDEPORT_BASE_CORE_STRBUF_H

#include "base/core/memory.h"

struct strbuf {
    char *data; /* NUL-terminated; NULL until the first append */
    size_t length;
    size_t capacity;
};

void strbuf_append(struct strbuf *buffer, const char *text);
void strbuf_append_bytes(struct strbuf *buffer, const void *bytes, size_t length);
void strbuf_append_char(struct strbuf *buffer, char character);
void strbuf_repeat(struct strbuf *buffer, const char *text, size_t times);
void strbuf_printf(struct strbuf *buffer, const char *format, ...) PRINTF_LIKE(2, 3);
void strbuf_vprintf(struct strbuf *buffer, const char *format, va_list arguments) PRINTF_LIKE(2, 0);
NEVER_NULL const char *strbuf_text(const struct strbuf *buffer);
/* Hands the string to the caller, to free, and leaves the buffer empty. */
NEVER_NULL char *strbuf_take(struct strbuf *buffer);
void strbuf_clear(struct strbuf *buffer); /* keeps the memory */
void strbuf_finish(struct strbuf *buffer);

#endif
