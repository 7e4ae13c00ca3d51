/* The findings that arise on a net. */
#ifndef SIDEPORT_SIM_KERNEL_NET_REPORTS_H
#define SIDEPORT_SIM_KERNEL_NET_REPORTS_H

#include "sim/kernel/kernel.h"

/* The node's drivers have begun to disagree, or have stopped. */
void report_fight(struct sim *sim, struct node *node);
/* Nothing is left on the node, not even charge. */
void report_floating(struct sim *sim, const struct node *node);
/* The output is at X: that matters if it can pull /WAIT, /INT or another shared line. */
void report_unknown_request(struct sim *sim, const struct driver *driver);
/* What is wrong from the start: shorts, dead chips, fights, floating inputs and such requests. */
void report_standing_faults(struct sim *sim);
/* Gives the fights that are still going on their duration so far. */
void report_open_fights(struct sim *sim);

#endif
