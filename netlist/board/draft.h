/* A working copy of a board's seats and wiring: edits change it, and it becomes a netlist. */
#ifndef SIDEPORT_NETLIST_BOARD_DRAFT_H
#define SIDEPORT_NETLIST_BOARD_DRAFT_H

#include "base/core/disjoint_sets.h"
#include "netlist/board/names.h"

struct draft {
    struct board board; /* its seats and groups are its own; the rest is borrowed, and only read */
    struct arena arena;
    uint32_t *parents; /* disjoint sets of the groups that are joined */
};

void draft_init(struct draft *draft, const struct board *board);
void draft_finish(struct draft *draft);

/*
 * Counts the edits that were applied before one failed, which the message quotes. After a failure
 * the draft is good only for draft_finish.
 */
size_t draft_apply(struct draft *draft, const char *const *edits, size_t count, struct diag *diag);

#endif
