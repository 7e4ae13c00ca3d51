/* What a part can do to its nets, and what can move its outputs, from the wiring alone. */
#ifndef SIDEPORT_NETLIST_NETS_INFLUENCE_H
#define SIDEPORT_NETLIST_NETS_INFLUENCE_H

#include "netlist/nets/netlist.h"

/* Whether an opaque part is only a place to plug or solder something, and no unknown chip. */
bool part_is_header(const struct part *part);
/* Whether it is a discrete part, any of whose pins may move the others. */
bool part_conducts(const struct part *part);

/* NULL unless the pin is an output of a logic part. */
const struct logic_output *pin_output(const struct netlist *netlist, struct pin_ref pin);

/* Whether it is an input of a chip that has power. */
bool pin_is_heard(const struct netlist *netlist, struct pin_ref pin);

/* The bus lines that it drives as an output, at once or through one resistor. */
uint64_t pin_lines_driven(const struct netlist *netlist, struct pin_ref pin);

/* The signals that decide when a bit is stored: its clock, load, set and clear. */
uint64_t bit_controls(const struct logic_bit *bit);
/* The signals that reach those of `support` by way of the part's stored bits. */
uint64_t logic_behind_bits(const struct logic *logic, uint64_t support);
/* Every signal that can move the output or its enable, at once or by way of stored bits. */
uint64_t logic_behind_output(const struct logic *logic, const struct logic_output *output);

/* What a chip's pins read where they are tied to a supply; the rest are X. */
struct levels chip_tied_signals(const struct netlist *netlist, const struct component *chip);

#endif
