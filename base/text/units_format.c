/* Writing times and values. Digits come from integers, so the locale has no say. */
#include "base/text/text.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    MOST_DECIMALS = 9,
    PICO = -12,
    GIGA = 9,
};

static uint64_t power_of_ten(unsigned exponent)
{
    uint64_t power = 1;
    while (exponent-- > 0)
        power *= 10;
    return power;
}

/* Writes scaled / 10^decimals. */
static struct short_text format_scaled(bool negative, uint64_t scaled, unsigned decimals)
{
    struct short_text result;
    const uint64_t one = power_of_ten(decimals);
    snprintf(result.text, sizeof result.text, "%s%" PRIu64 "%s%.*" PRIu64,
             negative && scaled ? "-" : "", scaled / one, decimals ? "." : "",
             (int)(decimals < MOST_DECIMALS ? decimals : MOST_DECIMALS), scaled % one);
    return result;
}

struct short_text format_ns(ps_t time)
{
    const uint64_t size = time < 0 ? -(uint64_t)time : (uint64_t)time;
    return format_scaled(time < 0, (size + 5) / 10, 2);
}

struct short_text format_fixed(double value, unsigned decimals)
{
    if (decimals > MOST_DECIMALS)
        decimals = MOST_DECIMALS;
    const double scaled = fabs(value) * (double)power_of_ten(decimals) + 0.5;
    if (scaled < (double)INT64_MAX)
        return format_scaled(value < 0, (uint64_t)scaled, decimals);
    struct short_text result;
    snprintf(result.text, sizeof result.text, fabs(value) < 1e30 ? "%.0f" : "%.0e", value);
    return result;
}

static void drop_trailing_zeros(char *number)
{
    if (!strchr(number, '.'))
        return;
    size_t length = strlen(number);
    while (number[length - 1] == '0')
        length--;
    number[length - (number[length - 1] == '.')] = '\0';
}

/* Four significant digits, with a prefix from pico up to 10^largest. */
static struct short_text format_prefixed(double value, int largest, const char *unit)
{
    static const char *const prefixes[] = {"p", "n", "u", "m", "", "k", "M", "G"};
    int exponent = 0;
    for (; fabs(value) >= 999.95 && exponent < largest; exponent += 3)
        value /= 1000;
    for (; value != 0 && fabs(value) < 0.99995 && exponent > PICO; exponent -= 3)
        value *= 1000;
    struct short_text result = format_fixed(value, 3U - (fabs(value) >= 10) - (fabs(value) >= 100));
    drop_trailing_zeros(result.text);
    const char *prefix = prefixes[(exponent - PICO) / 3];
    const size_t length = strlen(result.text);
    snprintf(result.text + length, sizeof result.text - length, "%s%s%s", *unit ? " " : "", prefix,
             unit);
    return result;
}

struct short_text format_value(double value, const char *unit)
{
    return format_prefixed(value, GIGA, unit);
}

struct short_text format_duration(ps_t time)
{
    return format_prefixed(ps_to_seconds(time), 0, "s");
}
