/* The telephone line's isolation, for the commands that show no simulation's findings. */
#ifndef SIDEPORT_CLI_LINE_SAFETY_H
#define SIDEPORT_CLI_LINE_SAFETY_H

#include "cli/command.h"
#include "netlist/nets/netlist.h"

/*
 * Prints what is wrong or not judged, and adds it to "findings" unless it is there already.
 * STATUS_CARD_FAILED if the line has a path to the computer.
 */
enum status report_line_safety(struct call *call, const struct netlist *netlist);

#endif
