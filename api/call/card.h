/* The card that a command is asked about: a board, at a revision, with edits, in a host. */
#ifndef SIDEPORT_API_CALL_CARD_H
#define SIDEPORT_API_CALL_CARD_H

#include "api/call/command.h"
#include "host/machine/machine.h"
#include "netlist/board/backplane.h"
#include "report/core/heading.h"

/* --rev, the four edits, --card, --host, --with, --clock and --corner. */
extern const struct option_group board_options;

struct card {
    struct board *board;
    struct backplane backplane; /* the other cards, which are now part of `board` */
    bool borrowed;              /* those two belong to an opened card of sideport.h */
    struct netlist *netlist;
    const struct host_desc *host; /* a command that attaches none sets this to NULL */
    struct host_desc *own_host;   /* what `host` points to */
    bool host_stands_in;          /* a bare Z80, for a computer that nobody named */
    enum corner corner;
    const char *revision; /* as given; NULL for the board's default */
    const char **edits;   /* from the options, in order, spelt as in a board file */
    size_t edit_count;
};

/*
 * Loads the board that the first operand names, claims its file as an input, shows its warnings and
 * applies the board options. Close the card whether or not this succeeds.
 */
bool card_open(struct card *card, struct call *call);
/* The same from a file's bytes, which the first operand then only names. */
bool card_open_bytes(struct card *card, struct call *call, const void *bytes, size_t size);
/* The same, but a part's type or file will do too, and is set up as in verify/vectors/bench.h. */
bool card_open_or_part(struct card *card, struct call *call, bool *is_bare);
/* For a command that opens no board: the host, with --with and --clock, for card_close to free. */
bool card_load_host(struct card *card, struct call *call, const char *name);
void card_close(struct card *card); /* accepts a zeroed card */

/* Claims a loaded board's files as inputs of the call. */
bool claim_board(struct call *call, const struct board *board);

/* card_open does this itself. */
void print_board_warnings(struct call *call, const struct board *board);

/* For report_card. It lasts as long as the card. */
static inline struct heading card_heading(const struct card *card)
{
    return (struct heading){
        .netlist = card->netlist,
        .backplane = &card->backplane,
        .edits = card->edits,
        .edit_count = card->edit_count,
        .host = card->host,
        .corner = card->corner,
    };
}

/*
 * Judges the telephone line's isolation and reports it, for the commands that show no simulation's
 * findings. The card fails if the line has a path to the computer.
 */
enum sideport_status card_judge_line(const struct card *card, struct call *call);

#endif
