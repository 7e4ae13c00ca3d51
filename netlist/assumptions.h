/*
 * What a netlist rests on that no source vouches for: estimated timing, assumed figures, parts that
 * the board marks as assumed, and memories that are modelled only in part. Every report shows it.
 */
#ifndef SIDEPORT_NETLIST_ASSUMPTIONS_H
#define SIDEPORT_NETLIST_ASSUMPTIONS_H

#include "base/arena.h"
#include "netlist/netlist.h"

/*
 * Whole sentences, in a NULL-terminated list that lives in `arena`. Like parts share one:
 * "U1, U2 (74HCT05): all timing is estimated."
 */
const char *const *netlist_assumptions(const struct netlist *netlist, struct arena *arena);

#endif
