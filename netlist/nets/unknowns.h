/*
 * Which unknown chips each net may depend on, from the wiring alone.
 *
 *     struct unknowns *unknowns = unknowns_find(netlist);      NULL if every chip is known
 *     unknown_set chips = unknowns_behind(unknowns, net);
 *     if (chips) ... "not judged", with unknowns_name(unknowns, chips) ...
 *     unknowns_destroy(unknowns);
 *
 * An unknown chip is an opaque part that is no header, connector or pad: those are taken as empty.
 * Any of its pins may be an output. A supply, a bus line that only the host drives, and a net with
 * a known output that is always on do not depend on it. Every function accepts NULL.
 */
#ifndef SIDEPORT_NETLIST_NETS_UNKNOWNS_H
#define SIDEPORT_NETLIST_NETS_UNKNOWNS_H

#include "netlist/nets/netlist.h"

/* A bit for each unknown chip, in the netlist's order. The last bit stands for all that remain. */
typedef uint64_t unknown_set;

struct unknowns;

bool part_is_unknown_chip(const struct part *part);

/* The netlist must outlive the result. */
struct unknowns *unknowns_find(const struct netlist *netlist);
void unknowns_destroy(struct unknowns *unknowns);

/* The component's own bit; 0 unless it is an unknown chip. */
unknown_set unknowns_of_chip(const struct unknowns *unknowns, uint32_t component);
/* Those that may drive the net with a pin on it. */
unknown_set unknowns_on(const struct unknowns *unknowns, uint32_t net);
/* Those that may drive it so, or through discrete parts. */
unknown_set unknowns_driving(const struct unknowns *unknowns, uint32_t net);
/* Those that may move it through known chips too, storage included. A bus line ends the path. */
unknown_set unknowns_behind(const struct unknowns *unknowns, uint32_t net);
/* The same, and also by way of a data line or a shared line, such as /RESET, of the bus. */
unknown_set unknowns_behind_bus(const struct unknowns *unknowns, uint32_t net);
/* Those behind any of these bus lines: with the data lines, the chips that may answer a read. */
unknown_set unknowns_behind_lines(const struct unknowns *unknowns, uint64_t lines);
/* Those that may drive an input of a known chip, other than over the bus. */
unknown_set unknowns_heard(const struct unknowns *unknowns);

/* "U1 (74HCT4075), U7 (GAL16V8)". The caller frees it. */
char *unknowns_name(const struct unknowns *unknowns, unknown_set chips);

#endif
