/* Says so wherever a file in the present folder and one that comes with the board share a name. */
#ifndef SIDEPORT_API_CALL_OWN_FILES_H
#define SIDEPORT_API_CALL_OWN_FILES_H

#include "api/call/command.h"
#include "netlist/board/board.h"

/*
 * For a file that the command takes from a shipped board without being told to. `remedy` says how
 * to use the user's instead: "give --plan plan.json".
 */
void warn_of_unused_file(struct call *call, const struct board *board, const char *name,
                         const char *remedy);

/* For a name that the user gave, which may also mean a file beside the user's own board. */
void warn_of_hidden_file(struct call *call, const struct board *board, const char *name);

#endif
