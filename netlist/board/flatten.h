/* From an edited draft to a netlist. Private to netlist/. */
#ifndef SIDEPORT_NETLIST_BOARD_FLATTEN_H
#define SIDEPORT_NETLIST_BOARD_FLATTEN_H

#include "netlist/board/draft.h"

/* What every `struct netlist` is the start of. The draft stays, to look names up in. */
struct flat_netlist {
    struct netlist netlist;
    struct draft draft;          /* its arena holds everything */
    uint32_t *net_of_group;      /* NO_INDEX where only pads of missing parts remain */
    uint32_t *component_of_seat; /* NO_INDEX where nothing is fitted */
};

/* Fills in the components, nets, shorts, rails and connector from `flat->draft`. */
bool flatten(struct flat_netlist *flat, struct diag *diag);

#endif
