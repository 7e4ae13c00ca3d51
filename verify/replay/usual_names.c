/* The many ways in which people spell a bus's lines. */
#include "verify/replay/replay.h"

#include <string.h>

#define LONGEST_NAME 32

/* Keeps the letters, in capitals, and the digits. False for a name with other signs in it. */
static bool squeeze(const char *name, char plain[LONGEST_NAME], bool *marked_low)
{
    size_t length = 0;
    for (; *name; name++) {
        if (strchr("/~!#*\\'", *name)) {
            *marked_low = true;
        } else if (text_is_letter(*name) || text_is_digit(*name)) {
            if (length == LONGEST_NAME - 1)
                return false;
            plain[length++] = text_upper(*name);
        } else if (!strchr(" _-[]{}()<>", *name)) {
            return false;
        }
    }
    plain[length] = '\0';
    return true;
}

/* "A7" or "DATA3": one of these names, and the number of one of the word's lines. */
static enum bus_line line_of_word(const char *plain, const char *const *names, uint64_t word)
{
    for (; *names; names++) {
        if (!text_starts_with(plain, *names))
            continue;
        const char *digits = plain + strlen(*names);
        char *end = NULL;
        long bit = strtol(digits, &end, 10);
        if (*digits && !*end && bit < __builtin_popcountll(word))
            return (enum bus_line)(lowest_bit(word) + bit);
    }
    return LINE_NONE;
}

static enum bus_line plain_line(const struct protocol *protocol, const char *plain)
{
    static const char *const addresses[] = {"A", "AB", "ADR", "ADDR", "ADDRESS", NULL};
    static const char *const data[] = {"D", "DB", "DATA", NULL};
    const struct bus_roles *bus = protocol->bus;
    enum bus_line found = line_of_word(plain, addresses, bus->address);
    if (found == LINE_NONE)
        found = line_of_word(plain, data, bus->data);
    for (size_t i = 0; found == LINE_NONE && i < protocol->spelling_count; i++) {
        if (strcmp(plain, protocol->spellings[i].name) == 0)
            found = protocol->spellings[i].line;
    }
    for (enum bus_line line = 0; found == LINE_NONE && line < LINE_COUNT; line++) {
        char own[LONGEST_NAME];
        bool marked_low = false;
        if (bus->names[line] && squeeze(bus->names[line], own, &marked_low) &&
            strcmp(plain, own) == 0)
            found = line;
    }
    return found;
}

/* A leading B stands for "buffered". */
static enum bus_line buffered_line(const struct protocol *protocol, const char *plain)
{
    enum bus_line line = plain_line(protocol, plain);
    return line == LINE_NONE && *plain == 'B' ? plain_line(protocol, plain + 1) : line;
}

enum bus_line line_by_usual_name(const struct protocol *protocol, const char *name)
{
    char plain[LONGEST_NAME];
    bool marked_low = false;
    if (!squeeze(name, plain, &marked_low) || !*plain)
        return LINE_NONE;
    enum bus_line line = buffered_line(protocol, plain);
    if (line == LINE_NONE) {
        marked_low = true;
        if (*plain == 'N')
            line = buffered_line(protocol, plain + 1);
    }
    char *last = plain + strlen(plain) - 1;
    if (line == LINE_NONE && strchr("NBL", *last)) {
        *last = '\0';
        line = buffered_line(protocol, plain);
    }
    /* "/A0" is the output of an inverter, and not the line. */
    if (line != LINE_NONE && marked_low && *protocol->bus->names[line] != '/')
        return LINE_NONE;
    return line;
}
