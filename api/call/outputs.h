/*
 * The files that options ask for. Each is opened before the work, so that a bad path is reported at
 * once and not after a long run, and is named in the report when it is complete.
 */
#ifndef SIDEPORT_API_CALL_OUTPUTS_H
#define SIDEPORT_API_CALL_OUTPUTS_H

#include "api/call/command.h"
#include "os/files/output.h"

/* Claims and opens the file that the option names, if it is given. */
bool outputs_open(struct call *call, const char *option, struct output *output);
/* Commits the file if it is open, and notes it. */
bool outputs_commit(struct call *call, struct output *output);

#endif
