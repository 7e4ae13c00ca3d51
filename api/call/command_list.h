/* Every command in api/commands/, as the build found them. */
#ifndef SIDEPORT_API_CALL_COMMAND_LIST_H
#define SIDEPORT_API_CALL_COMMAND_LIST_H

#include "api/call/command.h"

extern const struct command *const all_commands[]; /* in order of name, and then NULL */

/* Both give NULL if there is none. */
const struct command *command_named(const char *name);
const struct command *command_find(const char *name, struct diag *diag);

#endif
