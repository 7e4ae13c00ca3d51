/* Help, made from the command tables. Under --json it is the result's "commands" or "options". */
#ifndef SIDEPORT_API_CALL_HELP_H
#define SIDEPORT_API_CALL_HELP_H

#include "api/call/command.h"

#define HELP_PURPOSE                                                                               \
    "sideport plugs a card, described pin by pin, into a Z80 computer that runs real code, and "   \
    "tells what happens on every net."
#define HELP_CONVENTIONS                                                                           \
    "BOARD is a shipped board's name, a board file or a KiCad file. Ports, addresses and bytes "   \
    "are hexadecimal. Durations carry a unit: 5us, 2.5s."

/* "-o, --output FILE" or "--corner typ|max", for the caller to free. */
char *help_option_form(const struct option_desc *option);

void help_overview(struct report *report);
void help_command(struct report *report, const struct command *command);

#endif
