/* Every command in cli/commands/, as the build found them. */
#ifndef SIDEPORT_CLI_COMMAND_LIST_H
#define SIDEPORT_CLI_COMMAND_LIST_H

#include "cli/command.h"

extern const struct command *const all_commands[]; /* in order of name, and then NULL */

#endif
