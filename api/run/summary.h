/* How a program's run ended, for every command that runs one to its end. */
#ifndef SIDEPORT_API_RUN_SUMMARY_H
#define SIDEPORT_API_RUN_SUMMARY_H

#include "api/run/session.h"

/*
 * Prints, and adds to the result, "stop", "clocks", "ns", "registers", "probes", "screen_text" and
 * "phone". Call it after computer_finish; the computer cannot run on afterwards.
 */
void report_summary(struct call *call, const struct session *session, enum stop stop,
                    bool prints_registers);

/* The registers alone. */
void report_registers(struct call *call, const struct z80_registers *reg);

#endif
