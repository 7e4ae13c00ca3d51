/* A signal as the board names it, with its pin beside it. */
#ifndef SIDEPORT_NETLIST_NETS_SIGNAL_LABEL_H
#define SIDEPORT_NETLIST_NETS_SIGNAL_LABEL_H

#include "netlist/nets/netlist.h"

/* Returned by value, for use within one expression. */
struct signal_label {
    char text[2 * PIN_NAME_SIZE];
};

/* "/WRITE (U4.11)", or only "U4.11" where the board gives the net no name. */
struct signal_label signal_label(const struct netlist *netlist, struct pin_ref pin);

#endif
