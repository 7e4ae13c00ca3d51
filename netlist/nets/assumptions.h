/*
 * What a netlist rests on that no source vouches for: estimated timing, assumed figures, parts that
 * the board marks as assumed, and memories that are modelled only in part. Every report shows it.
 */
#ifndef SIDEPORT_NETLIST_NETS_ASSUMPTIONS_H
#define SIDEPORT_NETLIST_NETS_ASSUMPTIONS_H

#include "base/core/arena.h"
#include "netlist/nets/netlist.h"

/* Whether the board file gives "assumed" as its source. */
bool component_is_assumed(const struct component *component);

/*
 * Whole sentences, in a NULL-terminated list that lives in `arena`. Like parts share one:
 * "U1, U2 (74HCT05): all timing is estimated." `with_marks` names the parts marked as assumed too.
 */
const char *const *netlist_assumptions(const struct netlist *netlist, bool with_marks,
                                       struct arena *arena);

/* The same, told apart by whether a part can move a logic level. Both live in `arena`. */
struct brief_assumptions {
    const char *const *of_logic; /* sentences, as above */
    const char *loads;           /* "K1, R1": parts that are only driven; "" if there is none */
};

struct brief_assumptions netlist_brief_assumptions(const struct netlist *netlist,
                                                   struct arena *arena);

#endif
