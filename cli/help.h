/* Help, made from the command tables. Under --json it is the result's "commands" or "options". */
#ifndef SIDEPORT_CLI_HELP_H
#define SIDEPORT_CLI_HELP_H

#include "cli/command.h"

void help_overview(struct call *call, const struct command *const *commands);
void help_command(struct call *call, const struct command *command);

#endif
