/* The telephone line's isolation, for the commands that show no simulation's findings. */
#ifndef SIDEPORT_API_UNSORTED_LINE_SAFETY_H
#define SIDEPORT_API_UNSORTED_LINE_SAFETY_H

#include "api/call/command.h"
#include "netlist/nets/netlist.h"

/*
 * Prints what is wrong or not judged, and adds it to "findings" unless it is there already.
 * SIDEPORT_CARD_FAILED if the line has a path to the computer.
 */
enum sideport_status report_line_safety(struct call *call, const struct netlist *netlist);

#endif
