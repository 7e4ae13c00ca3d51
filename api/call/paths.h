/*
 * Keeps outputs off inputs and off each other. A command claims every file that it reads or will
 * write, in any order, before it writes anything. Each accepts NULL, for an option not given.
 */
#ifndef SIDEPORT_API_CALL_PATHS_H
#define SIDEPORT_API_CALL_PATHS_H

#include "api/call/command.h"
#include "host/program/program.h"

bool claim_input(struct call *call, const char *path);
bool claim_output(struct call *call, const char *path);
/* For an output that is no program or image, and so may not replace one. */
bool claim_report(struct call *call, const char *path);
/* Claims the files that an assembly source included, and passes on its warnings. */
bool claim_includes(struct call *call, const struct program *program);

#endif
