/* UTF-8, one character at a time. */
#ifndef SIDEPORT_BASE_UTF8_H
#define SIDEPORT_BASE_UTF8_H

#include "base/strbuf.h"

#include <stdint.h>

#define UTF8_INVALID UINT32_MAX

/* Steps over one character of a NUL-terminated string, or over one byte if it is UTF8_INVALID. */
uint32_t utf8_next(const char **text);
void utf8_append(struct strbuf *buffer, uint32_t character);
size_t utf8_length(const char *text); /* in characters */

#endif
