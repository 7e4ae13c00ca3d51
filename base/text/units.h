/*
 * Numbers as people type and read them, whatever the locale. Parsers allow spaces around the text;
 * their messages quote it and name no place, which the caller adds with diag_prefix.
 */
#ifndef SIDEPORT_BASE_TEXT_UNITS_H
#define SIDEPORT_BASE_TEXT_UNITS_H

#include "base/core/diag.h"
#include "base/core/picoseconds.h"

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

#endif
