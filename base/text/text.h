/* Text as people save and type it. Nothing here depends on the locale; case means ASCII case. */
#ifndef SIDEPORT_BASE_TEXT_TEXT_H
#define SIDEPORT_BASE_TEXT_TEXT_H

#include "base/core/diag.h"

#include <stddef.h>
#include <stdint.h>

#define NO_BREAK_SPACE "\xC2\xA0"

/*
 * Turns a file's bytes into UTF-8 with \n line ends, for the caller to free. Takes UTF-8, UTF-16
 * (either order, marked or not) and Windows-1252, with LF, CRLF or CR. Binary data gives NULL and
 * a message that begins with `name`.
 */
char *text_decode(const char *name, const void *bytes, size_t size, struct diag *diag);

/*
 * Cuts text into lines, in place:
 *
 *     struct lines lines = {.rest = text};
 *     for (char *line; (line = lines_next(&lines));)
 */
struct lines {
    char *rest;
    unsigned number; /* of the line last returned, from 1 */
};

char *lines_next(struct lines *lines);

/*
 * Both cut the next piece off `*rest`, in place, at any of the `separators`; `*rest` is NULL after
 * the last. They return NULL when nothing is left. text_next_word passes over empty pieces.
 */
char *text_cut(char **rest, const char *separators);
char *text_next_word(char **rest, const char *separators);

bool text_is_space(char character);
bool text_is_digit(char character);
bool text_is_letter(char character);
char text_lower(char character);
char text_upper(char character);
int text_hex_digit(char character); /* 0 to 15, or -1 */

const char *text_skip_spaces(const char *text);
/* Drops spaces (no-break ones too) at both ends, in place, and returns the new start. */
char *text_trim(char *text);
bool text_equal_nocase(const char *a, const char *b);
/* Orders numbers by value (U2 before U10) and letters in any case; 0 only for equal strings. */
int text_compare_natural(const char *a, const char *b);
uint64_t text_hash(const char *text, bool ignore_case); /* FNV-1a */
bool text_starts_with(const char *text, const char *prefix);
bool text_starts_with_nocase(const char *text, const char *prefix);
char *text_find_nocase(const char *text, const char *wanted); /* as strstr */
size_t text_length_within(const char *text, size_t limit);    /* looks no further than `limit` */

#endif
