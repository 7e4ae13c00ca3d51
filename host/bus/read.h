/* What the Z80 makes of the data lines in a read. */
#ifndef SIDEPORT_HOST_BUS_READ_H
#define SIDEPORT_HOST_BUS_READ_H

#include "host/bus/bus.h"

/* Sets the cycle's `data`, `undriven` and `read_slack`, and reports what was wrong with them. */
void bus_take_data(struct bus *bus, ps_t time);
/* The card drove some bits only after the Z80 had read them as undriven. */
void bus_report_missed_data(struct bus *bus);

#endif
