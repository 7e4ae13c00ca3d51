/*
 * Several cards on one bus. A card that is plugged in beside a board becomes part of that board,
 * its references and nets prefixed with a letter ("B:U1", "B:VCC"), so that edits, probes and every
 * analysis reach it. Only bus lines are shared; a jumper joins any other pins of the connectors.
 */
#ifndef SIDEPORT_NETLIST_BOARD_BACKPLANE_H
#define SIDEPORT_NETLIST_BOARD_BACKPLANE_H

#include "netlist/board/board.h"

#define MAX_CARDS 26 /* A to Z; the board itself is A, and has no prefix */

/* Owns the cards that have been plugged in. Starts as {0}, and must outlive the board's netlists.
 */
struct backplane {
    struct plugged_card *cards[MAX_CARDS - 1];
    size_t count;
};

/*
 * Takes `card` over, at a revision (NULL: its default). It changes `board`, so do this before any
 * netlist is built; after a failure the board is good only for board_destroy.
 */
bool backplane_plug(struct backplane *backplane, struct board *board, struct board *card,
                    const char *revision, struct diag *diag);
/* "B:NAME", or for a card that has revisions "B:NAME (REVISION)". */
const char *backplane_card_title(const struct backplane *backplane, size_t index);
const struct board *backplane_board(const struct backplane *backplane, size_t index);
void backplane_finish(struct backplane *backplane);

#endif
