/* --why: the chain of causes behind a pin's last change. */
#ifndef SIDEPORT_API_RUN_WHY_H
#define SIDEPORT_API_RUN_WHY_H

#include "api/call/command.h"
#include "host/observe/causes.h"
#include "host/program/labels.h"

/* Adds each --why. */
bool why_from_options(struct causes *causes, struct call *call, const struct netlist *netlist);
/* Prints the chains, and adds them to the result as "why". */
void why_report(const struct causes *causes, struct call *call, const struct netlist *netlist,
                const struct labels *labels);

#endif
