#include "vcd/read/cells.h"

#include "base/text/text.h"

#include <string.h>

/* Each take_ function steps over what it has read, and only if it has. */
static bool take_one_of(const char **text, const char *characters)
{
    bool found = **text && strchr(characters, **text);
    *text += found;
    return found;
}

static bool take_digits(const char **text, int count, int most, int *value)
{
    int number = 0;
    for (int i = 0; i < count; i++) {
        if (!text_is_digit((*text)[i]))
            return false;
        number = number * 10 + ((*text)[i] - '0');
    }
    if (number > most)
        return false;
    *value = number;
    *text += count;
    return true;
}

/* Years count from March here, so that a leap day comes last. Month 13 is the next January. */
static int64_t day_number(int year, int month, int day)
{
    const int64_t years = year + 400 - (month < 3);
    const int months = (month + 9) % 12;
    return 365 * years + years / 4 - years / 100 + years / 400 + (153 * months + 2) / 5 + day - 1;
}

static bool take_date(const char **text, int64_t *seconds)
{
    const char *at = *text;
    int year = 0, month = 0, day = 0;
    if (!take_digits(&at, 4, 9999, &year) || !take_one_of(&at, "-/") ||
        !take_digits(&at, 2, 12, &month) || !take_one_of(&at, "-/") ||
        !take_digits(&at, 2, 31, &day) || !take_one_of(&at, "Tt ") || !month || !day ||
        day_number(year, month, day) >= day_number(year, month + 1, 1))
        return false;
    *seconds = (day_number(year, month, day) - day_number(1970, 1, 1)) * 24 * 60 * 60;
    *text = at;
    return true;
}

/* The rest of the cell: nothing, Z, UTC, +01, +0100 or +01:00. */
static bool read_zone(const char *text, int *seconds_ahead)
{
    text = text_skip_spaces(text);
    if (text_starts_with_nocase(text, "UTC") || text_starts_with_nocase(text, "GMT"))
        text += strlen("UTC");
    if (!*text || text_equal_nocase(text, "Z"))
        return true;
    int sign = *text == '-' ? -1 : 1;
    int hours = 0;
    int minutes = 0;
    if (!take_one_of(&text, "+-") || !take_digits(&text, 2, 23, &hours))
        return false;
    if ((take_one_of(&text, ":") || *text) && !take_digits(&text, 2, 59, &minutes))
        return false;
    *seconds_ahead = sign * (hours * 60 + minutes) * 60;
    return !*text;
}

bool cell_read_clock_time(const char *cell, struct clock_time *time)
{
    *time = (struct clock_time){0};
    time->has_date = take_date(&cell, &time->seconds);
    int hours = 0;
    int minutes = 0;
    int seconds = 0;
    if (!take_digits(&cell, 2, 24, &hours) || !take_one_of(&cell, ":") ||
        !take_digits(&cell, 2, 59, &minutes) || !take_one_of(&cell, ":") ||
        !take_digits(&cell, 2, 60, &seconds))
        return false;
    long double worth = 1;
    for (bool has_fraction = take_one_of(&cell, ".,"); has_fraction && text_is_digit(*cell);
         cell++) {
        worth /= 10;
        time->fraction += (*cell - '0') * worth;
    }
    int ahead = 0;
    if (!read_zone(cell, &ahead))
        return false;
    time->seconds += (hours * 60 + minutes) * 60 + seconds - ahead;
    return true;
}

enum word_base cell_word_base(const char *heading)
{
    static const struct {
        const char *name;
        enum word_base base;
    } bases[] = {
        {"hex", WORD_HEX}, {"bin", WORD_BINARY}, {"dec", WORD_DECIMAL}, {"ascii", WORD_ASCII}};
    if (!text_starts_with_nocase(heading, "data"))
        return WORD_NONE;
    heading = text_skip_spaces(heading + strlen("data"));
    bool is_bracketed = take_one_of(&heading, "[(");
    for (size_t i = 0; is_bracketed && i < ARRAY_LENGTH(bases); i++) {
        if (text_starts_with_nocase(heading, bases[i].name))
            return bases[i].base;
    }
    return WORD_NONE;
}

/* Digits may stand in groups. `end` is the character that follows the last. */
static bool read_digits(const char *text, char end, unsigned base, uint64_t *word, unsigned *count)
{
    for (; *text != end; text++) {
        int digit = text_hex_digit(*text);
        if (base != WORD_DECIMAL && (*text == ' ' || *text == '_'))
            continue;
        if (digit < 0 || (unsigned)digit >= base || *word > (UINT64_MAX - (unsigned)digit) / base)
            return false;
        *word = *word * base + (unsigned)digit;
        ++*count;
    }
    return *count > 0 && (!end || !text[1]);
}

/* A character stands for its code. One that cannot be shown is a decimal number in quotes. */
static bool read_character(const char *cell, uint64_t *word)
{
    static const char *const spelt[][2] = {
        {"COMMA", ","}, {"' '", " "}, {"\\t", "\t"}, {"\\r", "\r"}, {"\\n", "\n"}};
    for (size_t i = 0; i < ARRAY_LENGTH(spelt); i++)
        cell = strcmp(cell, spelt[i][0]) == 0 ? spelt[i][1] : cell;
    if (strlen(cell) == 1) {
        *word = (unsigned char)*cell;
        return true;
    }
    unsigned digits = 0;
    return *cell == '\'' && read_digits(cell + 1, '\'', WORD_DECIMAL, word, &digits);
}

bool cell_read_word(const char *cell, enum word_base base, uint64_t *word, unsigned *bits)
{
    const char *prefix = base == WORD_HEX ? "0x" : "0b";
    bool counts_zeros = base == WORD_HEX || base == WORD_BINARY;
    unsigned digits = 0;
    *word = 0;
    if (counts_zeros && text_starts_with_nocase(cell, prefix))
        cell += strlen(prefix);
    if (!(base == WORD_ASCII ? read_character(cell, word)
                             : read_digits(cell, '\0', base, word, &digits)))
        return false;
    *bits = 1;
    while (*bits < 64 && *word >> *bits)
        ++*bits;
    if (counts_zeros)
        *bits = digits * (base == WORD_HEX ? 4 : 1);
    return digits <= 64 && *bits <= 64;
}
