/* What the pins of a connector carry: by their names, by a standard pinout, or by a map file. */
#ifndef SIDEPORT_NETLIST_IMPORT_BUS_SIGNAL_H
#define SIDEPORT_NETLIST_IMPORT_BUS_SIGNAL_H

#include "netlist/import/design.h"

struct bus_signal signal_of_name(const char *name);
/* By the symbol's name for the pin, or failing that by the name of its net. */
struct bus_signal signal_of_pad(const struct design *design, const struct pad *pad);
struct bus_signal signal_of_pin(const struct part_pin *pin);
const char *signal_name(struct arena *arena, struct bus_signal signal); /* "/RD", "GND", "+5V" */

/*
 * Reads lines of a pin and its signal ("B22 A5", "J6.U17 = /IORQ") into the pads, and makes their
 * parts FORM_BUS. A bare pin number is one of `connector`, which may be NULL.
 */
bool signals_read_map(struct design *design, const char *path, struct item *connector);

#endif
