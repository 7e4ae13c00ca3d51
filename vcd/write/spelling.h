/*
 * Times and values as VCD spells them, without printf. Each function writes at `out`, with no NUL,
 * and returns the end. It may scribble on up to VCD_SPELLING_MAX bytes.
 */
#ifndef SIDEPORT_VCD_WRITE_SPELLING_H
#define SIDEPORT_VCD_WRITE_SPELLING_H

#include "base/core/core.h"

#include <string.h>

#define VCD_TEXT_MAX 120 /* bytes of a text value; the rest is cut off */
#define VCD_SPELLING_MAX (4 * VCD_TEXT_MAX + 8)

/* The leading digits of the last time, which change once a microsecond. Starts as {0}. */
struct time_digits {
    uint64_t base, end; /* the times that begin with `text` */
    unsigned length;
    char text[16];
    char threes[1000][4]; /* "000" to "999", each with a newline */
};

/* For a time outside those of `digits`. */
char *spell_new_time(char *out, uint64_t time, struct time_digits *digits);

/* "#279360\n". Times never decrease. */
static inline char *spell_time(char *out, uint64_t time, struct time_digits *digits)
{
    if (time >= digits->end)
        return spell_new_time(out, time, digits);
    uint32_t rest = (uint32_t)(time - digits->base);
    memcpy(out, digits->text, sizeof digits->text);
    out += digits->length;
    memcpy(out, digits->threes[rest / 1000], 4);
    memcpy(out + 3, digits->threes[rest % 1000], 4);
    return out + 7;
}

char *spell_word(char *out, const char *word);                      /* as it is */
char *spell_vector(char *out, struct levels value, unsigned width); /* "b01xz " */
char *spell_real(char *out, double value);                          /* "r3.3e-2 ", to nine digits */
char *spell_text(char *out, const char *text);                      /* "sLD\040A,B " */

#endif
