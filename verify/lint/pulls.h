/* What holds a net while no output drives it. */
#ifndef SIDEPORT_VERIFY_LINT_PULLS_H
#define SIDEPORT_VERIFY_LINT_PULLS_H

#include "netlist/nets/netlist.h"

enum rest {
    REST_FLOATS,
    REST_LOW,
    REST_HIGH,
    REST_RISES, /* a resistor and a capacitor: low at power-on, and then high */
    REST_FALLS,
    REST_FOLLOWS, /* another net, through a resistor */
    REST_UNKNOWN,
};

struct pulls {
    enum rest rest;
    uint32_t followed;
    bool has_switch;
};

struct pulls pulls_of_net(const struct netlist *netlist, uint32_t index);
/* Whether logic reads this supply as 1. */
bool supply_is_high(const struct net *net);

#endif
