/* Fills in a call's card, which the call then owns. */
#ifndef SIDEPORT_API_CALL_CARD_H
#define SIDEPORT_API_CALL_CARD_H

#include "api/call/command.h"
#include "report/core/heading.h"

/* --rev, the four edits, --card, --host, --with, --clock and --corner. */
extern const struct option_group board_options;

/*
 * Loads the board that the first operand names, claims its file as an input, shows its warnings and
 * applies the board options.
 */
bool card_open(struct call *call);
/* The same from a file's bytes, which the first operand then only names. */
bool card_open_bytes(struct call *call, const void *bytes, size_t size);
/* The same, but a part's type or file will do too, and is set up as in verify/vectors/bench.h. */
bool card_open_or_part(struct call *call, bool *is_bare);
/* For a command that opens no board: the host, with --with and --clock. */
bool card_load_host(struct call *call, const char *name);
/* For one that needs only the board: the opened card's, or this one in place of any before it. */
bool card_load_board(struct call *call, const char *name);
void card_close(struct call *call);

/* card_open does both itself. */
bool claim_board(struct call *call, const struct board *board);
void print_board_warnings(struct call *call, const struct board *board);

/* For report_card. It lasts as long as the card. */
struct heading card_heading(const struct call *call);

/*
 * Judges the telephone line's isolation and reports it, for the commands that show no simulation's
 * findings. The card fails if the line has a path to the computer.
 */
void card_judge_line(struct call *call);

#endif
