/* A netlist's analog islands as a deck for ngspice. */
#ifndef SIDEPORT_SIM_ANALOG_SPICE_H
#define SIDEPORT_SIM_ANALOG_SPICE_H

#include "base/core/strbuf.h"
#include "netlist/nets/netlist.h"

/*
 * Appends a deck that `ngspice -b` runs as it is. The logic outputs that feed the islands start low
 * and go high in turn. Fails, with a message, if the board has no island.
 */
bool spice_write(struct strbuf *out, const struct netlist *netlist, struct diag *diag);

#endif
