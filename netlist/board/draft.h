/* A working copy of a board's seats and wiring: edits change it, and it becomes a netlist. */
#ifndef SIDEPORT_NETLIST_BOARD_DRAFT_H
#define SIDEPORT_NETLIST_BOARD_DRAFT_H

#include "netlist/board/names.h"

struct draft {
    struct board board; /* its seats and groups are its own; the rest is borrowed, and only read */
    struct arena arena;
    uint32_t *parents; /* disjoint sets of the groups that are joined */
    size_t applied;    /* how many edits have succeeded */
};

void draft_init(struct draft *draft, const struct board *board);
void draft_finish(struct draft *draft);

/* The message quotes the edit. After a failure the draft is good only for draft_finish. */
bool draft_apply(struct draft *draft, const char *const *edits, size_t count, struct diag *diag);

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
