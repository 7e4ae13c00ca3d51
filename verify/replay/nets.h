/* What a net has on it. */
#ifndef SIDEPORT_VERIFY_REPLAY_NETS_H
#define SIDEPORT_VERIFY_REPLAY_NETS_H

#include "netlist/nets/netlist.h"

/* A BIT() for each `enum part_kind` on the net. */
uint64_t net_part_kinds(const struct netlist *netlist, const struct net *net);

#endif
