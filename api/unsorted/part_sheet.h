/* One part as the simulator understands it: pins, function, timing, levels and sources. */
#ifndef SIDEPORT_API_UNSORTED_PART_SHEET_H
#define SIDEPORT_API_UNSORTED_PART_SHEET_H

#include "api/call/command.h"
#include "netlist/part/part.h"

/* Prints it, and fills the result. */
void report_part(struct call *call, const struct part *part);

#endif
