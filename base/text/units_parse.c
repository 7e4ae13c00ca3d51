/* Reading numbers, durations and component values. */
#include "base/text/text.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#define MICRO_SIGN "\xC2\xB5"
#define GREEK_MU "\xCE\xBC"
#define GREEK_OMEGA "\xCE\xA9"
#define OHM_SIGN "\xE2\x84\xA6"

enum {
    LONGEST_DURATION_DAYS = 10, /* leaves room to add a few durations below PS_NEVER */
    LARGEST_EXPONENT = 9999,
    MEGA = 6,
};

/* digits * 10^exponent, kept in decimal so that nothing is rounded twice. */
struct decimal {
    uint64_t digits;
    int exponent;
    bool negative;
    bool inexact; /* it had more digits than fit */
};

struct suffix {
    const char *text;
    int64_t value;
};

/* In each table a name comes before any that it begins with. */
static const struct suffix time_units[] = {
    {"ps", 1},
    {"ns", PS_PER_NS},
    {"us", PS_PER_US},
    {MICRO_SIGN "s", PS_PER_US},
    {GREEK_MU "s", PS_PER_US},
    {"ms", PS_PER_MS},
    {"seconds", PS_PER_S},
    {"second", PS_PER_S},
    {"sec", PS_PER_S},
    {"s", PS_PER_S},
    {"min", 60 * PS_PER_S},
    {"h", 3600 * PS_PER_S},
    {NULL, 0},
};

static const struct suffix prefixes[] = {
    {"mega", 6},    {"meg", 6}, {"p", -12}, {"n", -9}, {"u", -6}, {MICRO_SIGN, -6},
    {GREEK_MU, -6}, {"m", -3},  {"k", 3},   {"g", 9},  {NULL, 0},
};

static const struct suffix unit_names[] = {
    {"ohms", UNIT_OHM},   {"ohm", UNIT_OHM},  {"r", UNIT_OHM},    {GREEK_OMEGA, UNIT_OHM},
    {OHM_SIGN, UNIT_OHM}, {"f", UNIT_FARAD},  {"hz", UNIT_HERTZ}, {"h", UNIT_HENRY},
    {"v", UNIT_VOLT},     {"a", UNIT_AMPERE}, {NULL, 0},
};

static const char *const value_examples[] = {
    [UNIT_ANY] = "a value; write it like 4k7, 100nF or 0.25H",
    [UNIT_OHM] = "a resistance; write it like 390, 4k7 or 1M",
    [UNIT_FARAD] = "a capacitance; write it like 22pF, 100n or 4.7uF",
    [UNIT_HENRY] = "an inductance; write it like 10uH or 0.25H",
    [UNIT_HERTZ] = "a frequency; write it like 50Hz or 3.58MHz",
    [UNIT_VOLT] = "a voltage; write it like 5V, 3V3 or 600mV",
    [UNIT_AMPERE] = "a current; write it like 8mA or 0.5A",
};

static bool at_end(const char *text)
{
    return !*text_skip_spaces(text);
}

static const struct suffix *scan_suffix(const char **text, const struct suffix *table)
{
    for (; table->text; table++) {
        if (text_starts_with_nocase(*text, table->text)) {
            *text += strlen(table->text);
            return table;
        }
    }
    return NULL;
}

static bool scan_digits(const char **text, struct decimal *number, bool fraction)
{
    const char *start = *text;
    for (; text_is_digit(**text); (*text)++) {
        if (number->digits < UINT64_MAX / 10) {
            number->digits = number->digits * 10 + (uint64_t)(**text - '0');
            number->exponent -= fraction;
        } else {
            number->inexact |= **text != '0';
            number->exponent += !fraction;
        }
    }
    return *text != start;
}

static bool scan_sign(const char **text)
{
    const bool negative = **text == '-';
    *text += negative || **text == '+';
    return negative;
}

static void scan_exponent(const char **text, struct decimal *number)
{
    if (text_lower(**text) != 'e')
        return;
    const char *at = *text + 1;
    const bool negative = scan_sign(&at);
    struct decimal power = {0};
    if (!scan_digits(&at, &power, false) || power.digits > LARGEST_EXPONENT)
        return;
    number->exponent += negative ? -(int)power.digits : (int)power.digits;
    *text = at;
}

static bool scan_decimal(const char **text, struct decimal *number)
{
    *number = (struct decimal){.negative = scan_sign(text)};
    bool found = scan_digits(text, number, false);
    if (**text == '.') {
        (*text)++;
        found |= scan_digits(text, number, true);
    }
    if (found)
        scan_exponent(text, number);
    return found;
}

/* Written without a decimal point, the number reads alike in every locale. */
static bool to_double(struct decimal number, double *value)
{
    char text[48];
    snprintf(text, sizeof text, "%s%" PRIu64 "e%d", number.negative ? "-" : "", number.digits,
             number.exponent);
    const double result = strtod(text, NULL);
    if (number.digits != 0 && !isnormal(result))
        return false;
    *value = result;
    return true;
}

bool parse_hex(const char *text, uint32_t max, uint32_t *value, struct diag *diag)
{
    static const struct suffix marks[] = {{"0x", 0}, {"&h", 0}, {"&", 0},
                                          {"$", 0},  {"#", 0},  {NULL, 0}};
    const char *at = text_skip_spaces(text);
    scan_suffix(&at, marks);
    const char *start = at;
    uint64_t number = 0;
    for (; text_hex_digit(*at) >= 0; at++)
        if (number <= max)
            number = number * 16 + (uint64_t)text_hex_digit(*at);
    if (at == start || !at_end(at + (text_lower(*at) == 'h')))
        return diag_fail(
            diag, "\"%s\" is not a hexadecimal number; write it like 1E, $1E, 1Eh or 0x1E", text);
    if (number > max)
        return diag_fail(diag, "\"%s\" is too large; it is read as hexadecimal, up to %" PRIX32,
                         text, max);
    *value = (uint32_t)number;
    return true;
}

bool parse_integer(const char *text, int64_t min, int64_t max, int64_t *value, struct diag *diag)
{
    const char *start = text_skip_spaces(text);
    char *end = NULL;
    errno = 0;
    const int64_t number = strtoll(start, &end, 10);
    if (end == start || !at_end(end) || errno != 0 || number < min || number > max)
        return diag_fail(diag, "\"%s\" is not a whole number from %" PRId64 " to %" PRId64, text,
                         min, max);
    *value = number;
    return true;
}

bool parse_number(const char *text, double *value, struct diag *diag)
{
    const char *at = text_skip_spaces(text);
    struct decimal number;
    if (!scan_decimal(&at, &number) || !at_end(at))
        return diag_fail(diag, "\"%s\" is not a number; write it like 12, 0.5 or 1e-3", text);
    return to_double(number, value) || diag_fail(diag, "\"%s\" is out of range", text);
}

static bool to_picoseconds(const char *text, struct decimal number, ps_t unit, ps_t *value,
                           struct diag *diag)
{
    const uint64_t longest = (uint64_t)PS_PER_S * 24 * 3600 * LONGEST_DURATION_DAYS;
    for (; unit % 10 == 0; unit /= 10)
        number.exponent++;
    for (; number.exponent < 0 && number.digits % 10 == 0; number.digits /= 10)
        number.exponent++;
    if (number.exponent < 0 || (number.inexact && number.digits <= longest))
        return diag_fail(diag, "\"%s\" is finer than a picosecond; round it", text);
    for (; number.exponent > 0 && number.digits <= longest; number.digits *= 10)
        number.exponent--;
    if (number.digits > longest / (uint64_t)unit)
        return diag_fail(diag, "\"%s\" is too long; the limit is %d days", text,
                         LONGEST_DURATION_DAYS);
    *value = (ps_t)number.digits * unit;
    return true;
}

bool parse_duration(const char *text, ps_t *value, struct diag *diag)
{
    const char *at = text_skip_spaces(text);
    struct decimal number;
    const bool has_number = scan_decimal(&at, &number);
    at = text_skip_spaces(at);
    const struct suffix *unit = scan_suffix(&at, time_units);
    if (!has_number || !at_end(at))
        return diag_fail(diag, "\"%s\" is not a duration; write it like 500ns, 5us, 20ms or 2.5s",
                         text);
    if (number.negative)
        return diag_fail(diag, "\"%s\": a duration cannot be negative", text);
    if (!unit && number.digits != 0)
        return diag_fail(diag, "\"%s\" needs a unit: ps, ns, us, ms, s, min or h", text);
    return to_picoseconds(text, number, unit ? unit->value : 1, value, diag);
}

/* What a schematic says of a part. */
struct marking {
    struct decimal number; /* with the prefix applied */
    int prefix;            /* a power of ten */
    enum unit unit;
    const char *rest;
};

static bool scan_marking(const char *text, struct marking *marking)
{
    const char *start = text_skip_spaces(text);
    const char *at = start;
    bool has_digits = scan_decimal(&at, &marking->number);
    /* A letter may stand for the point: 4k7, 3V3, R47. */
    const bool may_go_on = has_digits ? strspn(start, "+-0123456789") == (size_t)(at - start)
                                      : text_lower(*start) == 'r';
    const char *letters = text_skip_spaces(at);
    const char *after = letters;
    const struct suffix *prefix = scan_suffix(&after, prefixes);
    const struct suffix *unit = prefix ? NULL : scan_suffix(&after, unit_names);
    if (prefix || unit) {
        at = after;
        if (may_go_on)
            has_digits |= scan_digits(&at, &marking->number, true);
    }
    if (prefix) {
        marking->prefix = *letters == 'M' ? MEGA : (int)prefix->value;
        marking->number.exponent += marking->prefix;
    }
    if (!unit) {
        after = text_skip_spaces(at);
        unit = scan_suffix(&after, unit_names);
        if (unit && !text_is_letter(*after))
            at = after;
        else
            unit = NULL; /* perhaps the start of a word, such as "film" */
    }
    marking->unit = unit ? (enum unit)unit->value : UNIT_ANY;
    marking->rest = at;
    return has_digits;
}

static bool is_tolerance_or_power(const char *word)
{
    const char mark = text_upper(word[strspn(word, "0123456789./")]);
    return mark == '%' || mark == 'W';
}

/* Whether what follows the value is a rating, and cannot be more of the number: 4,7k or 1 000. */
static bool only_ratings_follow(const struct marking *marking)
{
    const char *rest = marking->rest;
    const char *word = text_skip_spaces(rest);
    if (!*word)
        return true;
    const size_t digits = strspn(word, "0123456789");
    if (marking->prefix == 0 && marking->unit == UNIT_ANY)
        return word != rest && is_tolerance_or_power(word);
    if (digits > 0 && digits < 3 && at_end(word + digits))
        return false;
    return word != rest || strchr(",;/(_", *rest);
}

/*
 * Old schematics write 10MF or 0.1 for microfarads and 10MH for millihenries, and 104 is a code;
 * "mhz" is seldom meant.
 */
static bool is_ambiguous(const struct marking *marking, enum unit unit, double value)
{
    if (unit == UNIT_FARAD)
        return marking->prefix > 0 ||
               (marking->prefix == 0 && marking->unit == UNIT_ANY && value >= 1e-3);
    if (unit == UNIT_HENRY || unit == UNIT_VOLT || unit == UNIT_AMPERE)
        return marking->prefix == MEGA;
    return unit == UNIT_HERTZ && marking->prefix < 0;
}

bool parse_value(const char *text, enum unit unit, double *value, struct diag *diag)
{
    struct marking marking = {0};
    double number = 0;
    const bool readable = scan_marking(text, &marking) && only_ratings_follow(&marking) &&
                          to_double(marking.number, &number);
    const bool unit_fits = unit == UNIT_ANY || marking.unit == UNIT_ANY || marking.unit == unit;
    const bool sign_fits =
        number >= 0 || unit == UNIT_ANY || unit == UNIT_VOLT || unit == UNIT_AMPERE;
    if (!readable || !unit_fits || !sign_fits)
        return diag_fail(diag, "\"%s\" is not %s", text, value_examples[unit]);
    const enum unit meant = unit == UNIT_ANY ? marking.unit : unit;
    if (is_ambiguous(&marking, meant, number))
        return diag_fail(diag, "\"%s\" is ambiguous as %s", text, value_examples[meant]);
    *value = number;
    return true;
}
