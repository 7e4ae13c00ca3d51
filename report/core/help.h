/* Help, made from the commands' tables. Under --json it is "commands", or "options" and "examples".
 */
#ifndef SIDEPORT_REPORT_CORE_HELP_H
#define SIDEPORT_REPORT_CORE_HELP_H

#include "report/core/report.h"

#define HELP_PURPOSE                                                                               \
    "sideport plugs a card, described pin by pin, into a Z80 computer that runs real code, and "   \
    "tells what happens on every net."
#define HELP_CONVENTIONS                                                                           \
    "BOARD is a shipped board's name, a board file or a KiCad file. Ports, addresses and bytes "   \
    "are hexadecimal. Durations carry a unit: 5us, 2.5s."

struct option_desc {
    const char *name;  /* without dashes; NULL ends a table */
    const char *value; /* the value's name in help ("FILE"); NULL for a flag, or with `choices` */
    const char *help;
    const char *const *choices; /* NULL-terminated; the first is the default */
    char letter;                /* 'o' also allows -o */
    bool repeats;               /* otherwise giving it twice is an error */
};

struct option_group {
    const char *title;
    const struct option_desc *options;
};

/* What help says of one command. */
struct usage {
    const char *name, *operands, *summary, *description;
    const char *const *examples;
    const struct option_group *const *options;
};

/* "-o, --output FILE" or "--corner typ|max", for the caller to free. */
char *help_option_form(const struct option_desc *option);

void report_version(struct report *report, const char *version);
void report_overview(struct report *report, const struct usage *commands, size_t count);
/* `common` are the options that every command has. */
void report_usage(struct report *report, struct usage command, const struct option_group *common);

/* Adds to a failure what to try next, where that takes a command, which its cause cannot know. */
void report_add_advice(struct diag *diag);

#endif
