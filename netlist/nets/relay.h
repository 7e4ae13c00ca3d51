/* What a relay's pin names and figures mean. */
#ifndef SIDEPORT_NETLIST_NETS_RELAY_H
#define SIDEPORT_NETLIST_NETS_RELAY_H

#include "netlist/nets/netlist.h"

/* Whether two pins are the ends of the coil, or contacts of one pole. */
bool relay_pins_conduct(const struct part *part, size_t a, size_t b);
bool relay_pin_is_coil(const struct part *part, size_t pin);

/* The most that a coil may be given. */
struct coil_limit {
    double volts;         /* 0 if the relay has neither `max_coil_volts` nor `nominal_volts` */
    double nominal_volts; /* 0 if it is not known */
    bool by_rule;         /* no figure was given, so it is COIL_LIMIT_PERCENT of nominal */
};

#define COIL_LIMIT_PERCENT 130

/* A board that sets `nominal_volts` has another coil, to which the type's maximum does not apply.
 */
struct coil_limit relay_coil_limit(const struct component *relay);

#endif
