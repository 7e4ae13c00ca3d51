/*
 * Keeps outputs off inputs and off each other. A command claims every file that it reads or will
 * write, in any order, before it writes anything. Each accepts NULL, for an option not given.
 */
#ifndef SIDEPORT_API_CALL_PATHS_H
#define SIDEPORT_API_CALL_PATHS_H

#include "api/call/command.h"
#include "host/program/program.h"
#include "os/files/output.h"

bool claim_input(struct call *call, const char *path);
bool claim_inputs(struct call *call, const char *const *paths, size_t count);
/* A machine picks its ROMs itself, so every file in --rom-dir that could be one counts. */
bool claim_roms(struct call *call, const struct host_desc *host);
bool claim_output(struct call *call, const char *path);
/* For an output that is no program or image, and so may not replace one. */
bool claim_report(struct call *call, const char *path);
/* Claims the files that an assembly source included, and passes on its warnings. */
bool claim_includes(struct call *call, const struct program *program);

/* Claims and opens an option's file, if given. Do it before the work, to catch a bad path. */
bool outputs_open(struct call *call, const char *option, struct output *output);
/* Commits the file if it is open, and names it in the report. */
bool outputs_commit(struct call *call, struct output *output);

/*
 * Both warn if a file in the present folder and one that comes with the call's board share a name.
 * The first is for a file that the command takes from a shipped board without being told to, and
 * `remedy` says how to use the user's instead. The second is for a name that the user gave.
 */
void warn_of_unused_file(struct call *call, const char *name, const char *remedy);
void warn_of_hidden_file(struct call *call, const char *name);

#endif
