/* Hands the commands' tables to report/core/help.h. */
#ifndef SIDEPORT_API_CALL_HELP_H
#define SIDEPORT_API_CALL_HELP_H

#include "api/call/command.h"

void help_overview(struct report *report);
void help_command(struct report *report, const struct command *command);

#endif
