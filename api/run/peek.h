/* --peek: bytes of the host's memory when a run has ended. */
#ifndef SIDEPORT_API_RUN_PEEK_H
#define SIDEPORT_API_RUN_PEEK_H

#include "api/call/command.h"
#include "host/machine/machine.h"

extern const struct option_group peek_options;

/* Before the run, so that a bad address does not waste it. */
bool peek_check(struct call *call);
/* Prints the bytes, and adds them to the result as "memory". Does nothing without the option. */
void peek_report(struct call *call, const struct machine *machine);

#endif
