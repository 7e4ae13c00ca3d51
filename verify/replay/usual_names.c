/* The many ways in which people spell the Z80's pins. */
#include "verify/replay/channels.h"

#include "base/text/text.h"

#include <string.h>

#define LONGEST_NAME 32

static const struct {
    const char *name;
    enum bus_line line;
} other_names[] = {
    {"IOREQ", LINE_IORQ_N},   {"MRQ", LINE_MREQ_N},   {"MEMRQ", LINE_MREQ_N},
    {"MEMREQ", LINE_MREQ_N},  {"READ", LINE_RD_N},    {"WRITE", LINE_WR_N},
    {"REFRESH", LINE_RFSH_N}, {"RFRSH", LINE_RFSH_N}, {"BUSACK", LINE_BUSAK_N},
    {"BUSREQ", LINE_BUSRQ_N}, {"RST", LINE_RESET_N},  {"IRQ", LINE_INT_N},
    {"CLOCK", LINE_CLK},      {"PHI", LINE_CLK},      {"CPUCLK", LINE_CLK},
};

static const struct {
    const char *name;
    enum bus_line first;
    long width;
} words[] = {
    {"A", LINE_A0, 16},       {"AB", LINE_A0, 16}, {"ADR", LINE_A0, 16}, {"ADDR", LINE_A0, 16},
    {"ADDRESS", LINE_A0, 16}, {"D", LINE_D0, 8},   {"DB", LINE_D0, 8},   {"DATA", LINE_D0, 8},
};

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

static enum bus_line plain_line(const char *plain)
{
    for (size_t i = 0; i < ARRAY_LENGTH(words); i++) {
        if (!text_starts_with(plain, words[i].name))
            continue;
        const char *digits = plain + strlen(words[i].name);
        char *end = NULL;
        long bit = strtol(digits, &end, 10);
        if (*digits && !*end && bit < words[i].width)
            return (enum bus_line)(words[i].first + bit);
    }
    for (size_t i = 0; i < ARRAY_LENGTH(other_names); i++) {
        if (strcmp(plain, other_names[i].name) == 0)
            return other_names[i].line;
    }
    for (enum bus_line line = LINE_M1_N; line < LINE_COUNT; line++) {
        char own[LONGEST_NAME];
        bool marked_low = false;
        if (squeeze(bus_line_name(line), own, &marked_low) && strcmp(plain, own) == 0)
            return line;
    }
    return LINE_NONE;
}

/* A leading B stands for "buffered". */
static enum bus_line buffered_line(const char *plain)
{
    enum bus_line line = plain_line(plain);
    return line == LINE_NONE && *plain == 'B' ? plain_line(plain + 1) : line;
}

enum bus_line line_by_usual_name(const char *name)
{
    char plain[LONGEST_NAME];
    bool marked_low = false;
    if (!squeeze(name, plain, &marked_low) || !*plain)
        return LINE_NONE;
    enum bus_line line = buffered_line(plain);
    if (line == LINE_NONE) {
        marked_low = true;
        if (*plain == 'N')
            line = buffered_line(plain + 1);
    }
    char *last = plain + strlen(plain) - 1;
    if (line == LINE_NONE && strchr("NBL", *last)) {
        *last = '\0';
        line = buffered_line(plain);
    }
    /* "/A0" is the output of an inverter, and not the line. */
    if (line != LINE_NONE && marked_low && *bus_line_name(line) != '/')
        return LINE_NONE;
    return line;
}
