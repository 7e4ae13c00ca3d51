/* What kind of net a probe sits on, which decides whether it is compared, played or left alone. */
#ifndef SIDEPORT_VERIFY_REPLAY_NETS_H
#define SIDEPORT_VERIFY_REPLAY_NETS_H

#include "netlist/nets/netlist.h"

bool pin_is_logic_output(const struct netlist *netlist, struct pin_ref pin);
/* How many of those the net has, and the last of them. */
size_t net_count_outputs(const struct netlist *netlist, const struct net *net,
                         struct pin_ref *last);
/* A BIT() for each `enum part_kind` on the net. */
uint64_t net_part_kinds(const struct netlist *netlist, const struct net *net);

/* Whether only discrete parts give the net its voltage, so that no logic level can be expected. */
bool net_is_analog(const struct netlist *netlist, uint32_t net);
/* Whether logic reads the net, and an oscillator, a header or an unknown chip may drive it. */
bool net_is_outside_input(const struct netlist *netlist, uint32_t net);

#endif
