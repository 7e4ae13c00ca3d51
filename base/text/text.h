/*
 * Text as people save and type it, and as it is shown. Nothing here depends on the locale. A user's
 * text goes through an `escape_` function on its way into any output.
 */
#ifndef SIDEPORT_BASE_TEXT_TEXT_H
#define SIDEPORT_BASE_TEXT_TEXT_H

#include "base/core/core.h"

#include <stddef.h>
#include <stdint.h>

/* ---- text.c
 * Text as people save and type it. Nothing here depends on the locale; case means ASCII case. */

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

/* ---- escape.c
 * Users' text made safe for where it is going. Each function appends to `out`.
 * All of them spell out control characters and invalid UTF-8, as \x1B or \u202E.
 */

void escape_terminal(struct strbuf *out, const char *text);       /* one line */
void escape_terminal_lines(struct strbuf *out, const char *text); /* keeps \n and \t */
/*
 * As printf, for the terminal. The format's own \n and \t are layout and are kept. Those that
 * arguments bring are spelt out, so that a name cannot begin a line or a column.
 */
void escape_printf(struct strbuf *out, const char *format, ...) PRINTF_LIKE(2, 3);
void escape_vprintf(struct strbuf *out, const char *format, va_list arguments) PRINTF_LIKE(2, 0);
/* For XML, SVG and HTML, in content or a quoted attribute. Keeps \n and \t. */
void escape_xml(struct strbuf *out, const char *text);
/* One whole field: quoted if need be, and with ' before what a spreadsheet would calculate. */
void escape_csv(struct strbuf *out, const char *text);
/* A whole string in double quotes, with \" and \\, for DOT and Verilog. */
void escape_quoted(struct strbuf *out, const char *text);

/* Controls, and what breaks or reorders a line, or is barred from XML. */
bool character_is_unprintable(uint32_t character);

/*
 * Makes identifiers, [A-Za-z_][A-Za-z0-9_]*, that differ even where case is ignored. A leading
 * slash (active low) becomes a trailing _n: "/IORQ" is IORQ_n, "U3.11" U3_11, "+12V" p12V, and a
 * clash gets _2, _3... Starts as {0}. To reserve a keyword, make it first.
 */
struct identifiers {
    struct map taken;
    struct arena names;
};

const char *identifiers_make(struct identifiers *identifiers, const char *name); /* new each call */
void identifiers_finish(struct identifiers *identifiers); /* frees all that were made */

/* ---- name_list.c
 * Names in a sentence: "U1.2, U1.4, U3.9 and 5 more".
 *
 *     struct name_list list = {.most = 3};
 *     name_list_add(&list, name);              for each
 *     char *text = name_list_take(&list);
 */

struct name_list {
    size_t most;  /* to spell out; 0 for all */
    size_t count; /* added, spelt out or not */
    struct strbuf text;
};

void name_list_add(struct name_list *list, const char *name);
/* The text, to free; "" without a name. Only `count` may be used afterwards. */
NEVER_NULL char *name_list_take(struct name_list *list);

/* "s", unless the count is 1. */
static inline const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

/* ---- suggest.c
 * The nearest known name to a misspelt one.
 *
 *     struct suggestion near = {.wanted = name};
 *     for (size_t i = 0; i < count; i++)
 *         suggest_consider(&near, parts[i].name);
 *     return diag_fail(diag, "no part \"%s\"%s", name, suggest_hint(&near));
 */

struct suggestion {
    const char *wanted;
    const char *best; /* NULL while nothing is near; not copied */
    size_t distance;
    char hint[160];
};

void suggest_consider(struct suggestion *suggestion, const char *candidate);
/* `; did you mean "NAME"?`, or "" if nothing was near. */
const char *suggest_hint(struct suggestion *suggestion);

/* ---- Units
 * Numbers as people type and read them, whatever the locale. Parsers allow spaces around the text;
 * their messages quote it and name no place, which the caller adds with diag_prefix.
 */

/* 1E, $1E, 1Eh, 0x1E, #1E or &1E, up to `max`. */
bool parse_hex(const char *text, uint32_t max, uint32_t *value, struct diag *diag);
/* A whole decimal number from `min` to `max`. */
bool parse_integer(const char *text, int64_t min, int64_t max, int64_t *value, struct diag *diag);
/* A plain decimal number, perhaps with a sign and an exponent. */
bool parse_number(const char *text, double *value, struct diag *diag);
/* 5us, 5µs, 2.5 s (ps, ns, us, ms, s, min, h), exactly. Only 0 needs no unit. Not negative. */
bool parse_duration(const char *text, ps_t *value, struct diag *diag);

enum unit {
    UNIT_ANY,
    UNIT_OHM,
    UNIT_FARAD,
    UNIT_HENRY,
    UNIT_HERTZ,
    UNIT_VOLT,
    UNIT_AMPERE,
};

/*
 * A value as marked on a schematic: 4k7, 390R, 0.1µF, 100n, 10kΩ, 7.159090Mhz, "10uF 16V", 3V3.
 * m is milli; M and meg are mega. A unit, if written, must be `unit`. Ratings after the value are
 * ignored. Only volts and amperes (and UNIT_ANY) may be negative.
 */
bool parse_value(const char *text, enum unit unit, double *value, struct diag *diag);

/* Returned by value, for use within one expression: printf("%s", format_ns(time).text). */
struct short_text {
    char text[48];
};

struct short_text format_ns(ps_t time);                          /* "1071.76", no unit */
struct short_text format_duration(ps_t time);                    /* "279.4 ns", "2.5 s" */
struct short_text format_value(double value, const char *unit);  /* "4.7 kohm", "100 nF" */
struct short_text format_fixed(double value, unsigned decimals); /* "0.70"; up to 9 decimals */

/* ---- utf8.c: UTF-8, one character at a time. */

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
