/* The computer that a card is tried in when none is named. */
#ifndef SIDEPORT_HOST_MACHINE_DEFAULT_HOST_H
#define SIDEPORT_HOST_MACHINE_DEFAULT_HOST_H

#include "netlist/nets/netlist.h"

const char *default_host_name(const struct netlist *netlist);

/* Whether its connector was imported with the pinout of a computer that is none of our hosts. */
bool card_is_for_unknown_host(const struct netlist *netlist);

#endif
