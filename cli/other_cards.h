/* The --card option: more cards on the same bus. */
#ifndef SIDEPORT_CLI_OTHER_CARDS_H
#define SIDEPORT_CLI_OTHER_CARDS_H

#include "cli/command.h"
#include "netlist/backplane.h"

/* Claims a loaded board's files as inputs of the call. */
bool claim_board(struct call *call, const struct board *board);

/* Loads each --card BOARD[:REV], and plugs it in beside `board`. */
bool plug_other_cards(struct backplane *backplane, struct board *board, struct call *call);

#endif
