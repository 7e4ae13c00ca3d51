/* UTF-8, one character at a time. */
#ifndef SIDEPORT_BASE_TEXT_UTF8_H
#define SIDEPORT_BASE_TEXT_UTF8_H

#include "base/core/strbuf.h"

#include <stdint.h>

#define UTF8_INVALID UINT32_MAX

/* Steps over one character of a NUL-terminated string, or over one byte if it is UTF8_INVALID. */
uint32_t utf8_next(const char **text);
void utf8_append(struct strbuf *buffer, uint32_t character);
size_t utf8_length(const char *text); /* in characters */

/* Whether a byte is within a character, so that text may not be cut before it. */
static inline bool utf8_continues(char byte)
{
    return ((unsigned char)byte & 0xC0) == 0x80;
}

/* The two halves of a UTF-16 surrogate pair, which are no characters by themselves. */
static inline bool utf16_is_high(uint32_t unit)
{
    return unit >= 0xD800 && unit <= 0xDBFF;
}

static inline bool utf16_is_low(uint32_t unit)
{
    return unit >= 0xDC00 && unit <= 0xDFFF;
}

static inline uint32_t utf16_join(uint32_t high, uint32_t low)
{
    return 0x10000 + ((high & 0x3FF) << 10 | (low & 0x3FF));
}

#endif
