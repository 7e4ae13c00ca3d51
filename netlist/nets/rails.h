/*
 * Rails: nets that bring chips their power or their ground, and reach a supply only through other
 * parts, as in battery-backed RAM.
 *
 * A netlist has a rail as a supply, at the voltage of its source: the drop on the way is not
 * simulated. Of several sources the highest counts, as with a battery and two diodes.
 */
#ifndef SIDEPORT_NETLIST_NETS_RAILS_H
#define SIDEPORT_NETLIST_NETS_RAILS_H

#include "base/core/arena.h"
#include "netlist/nets/netlist.h"

#define RAIL_MOST_OHMS 100.0      /* a larger resistor is a pull-up, and feeds nothing */
#define RAIL_MOST_UNKNOWN_PINS 20 /* a larger unknown chip is no regulator or supervisor */

/* Why a rail may not have its voltage. */
enum rail_doubt {
    RAIL_SURE,
    RAIL_LARGE_DROP,
    RAIL_RESISTOR,
    RAIL_TRANSISTOR,
    RAIL_UNKNOWN_PART,
};

struct rail {
    uint32_t net;
    double volts;
    double drop_volts; /* across its diodes, at 10 mA */
    enum rail_doubt doubt;
    uint32_t through; /* the component that is the cause of the doubt, or else the last one */
};

/* For flattening: gives the netlist its rails, which are no supplies yet. */
void rails_find(struct netlist *netlist, struct arena *arena);
/* Whether an unknown chip's pin of this name takes power, and so gives none. */
bool rail_name_takes_power(const char *pin_name);

const struct rail *netlist_rail(const struct netlist *netlist, uint32_t net); /* or NULL */

/* Which chips it feeds, through what, and what is assumed of it, in sentences. To free. */
char *rail_describe(const struct netlist *netlist, const struct rail *rail);
/* The first power or ground pin that is not on a supply that suits it; -1 if there is none. */
int chip_unsupplied_pin(const struct component *component, const struct net *nets);
/* A diode that would feed this power pin if it were turned round; or NO_INDEX. */
uint32_t rail_reversed_diode(const struct netlist *netlist, struct pin_ref power_pin);

#endif
