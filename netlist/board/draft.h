/* A working copy of a board's seats and wiring: edits change it, and it becomes a netlist. */
#ifndef SIDEPORT_NETLIST_BOARD_DRAFT_H
#define SIDEPORT_NETLIST_BOARD_DRAFT_H

#include "netlist/board/names.h"

struct draft {
    const struct board *board;
    struct arena arena;
    struct seat *seats;
    uint32_t *parents; /* groups that are joined form a tree */
    size_t group_count;
};

void draft_init(struct draft *draft, const struct board *board);
void draft_finish(struct draft *draft);

/* The message quotes the edit. After a failure the draft is good only for draft_finish. */
bool draft_apply(struct draft *draft, const char *edit, struct diag *diag);

/* The group that stands for all those joined to this one. */
uint32_t draft_root(struct draft *draft, uint32_t group);
void draft_join(struct draft *draft, uint32_t a, uint32_t b);

static inline struct names draft_names(const struct draft *draft)
{
    return (struct names){draft->board, draft->seats};
}

#endif
