/* --why: the chain of causes behind a pin's last change. */
#ifndef SIDEPORT_CLI_RUN_WHY_H
#define SIDEPORT_CLI_RUN_WHY_H

#include "cli/command.h"
#include "host/observe/causes.h"
#include "host/program/labels.h"

/* Adds each --why. */
bool why_from_options(struct causes *causes, struct call *call, const struct netlist *netlist);
/* Prints the chains, and adds them to the result as "why". */
void why_report(const struct causes *causes, struct call *call, const struct netlist *netlist,
                const struct labels *labels);

#endif
