/*
 * The frame that every question stands on. api/commands/NAME.c defines NAME_command, and the build
 * lists it. A command reads its options, gets a typed result from verify/ and hands that to
 * report/:
 *
 *     static bool count_nets(struct call *call)
 *     {
 *         if (!card_open(call))
 *             return false;                                  the frame passes call->diag on
 *         report_nets(call->report, call->card.netlist);
 *         call->card_failed = call->card.netlist->net_count == 0;
 *         return true;
 *     }
 *
 *     const struct command nets_command = {
 *         .name = "nets",
 *         .operands = "BOARD",
 *         .summary = "Count the nets of a board",
 *         .examples = EXAMPLES("nets pcb42730 --rev uncut"),
 *         .min_operands = 1,
 *         .max_operands = 1,
 *         .options = OPTION_GROUPS(&board_options),
 *         .run = count_nets,
 *     };
 *
 * The frame supplies --json and --help, and has checked option names, choices and the number of
 * operands before `run` is called. Look-ups are in api/call/options.h, printing in
 * report/core/print.h.
 */
#ifndef SIDEPORT_API_CALL_COMMAND_H
#define SIDEPORT_API_CALL_COMMAND_H

#include "base/core/arena.h"
#include "host/machine/machine.h"
#include "netlist/board/backplane.h"
#include "os/surroundings.h"
#include "report/core/help.h"
#include "sideport.h"

#define CHOICES(...) ((const char *const[]){__VA_ARGS__, NULL})
#define EXAMPLES(...) ((const char *const[]){__VA_ARGS__, NULL})
#define OPTIONS(...) ((const struct option_desc[]){__VA_ARGS__, {0}})
#define OPTION_GROUPS(...) ((const struct option_group *const[]){__VA_ARGS__, NULL})

#define ANY_NUMBER SIZE_MAX

struct call;

struct command {
    const char *name;
    const char *operands;        /* as in a usage line: "BOARD [PROGRAM]"; NULL for none */
    const char *summary;         /* one line, without a full stop */
    const char *description;     /* for --help, which wraps it; may be NULL */
    const char *const *examples; /* each without the leading "sideport " */
    size_t min_operands, max_operands;
    const struct option_group *const *options; /* may be NULL */
    bool takes_card;                /* an opened one will do, though it lacks the board options */
    bool (*run)(struct call *call); /* false for bad input */
};

struct given_option {
    const struct option_desc *desc;
    const char *value; /* NULL for a flag */
};

/* A file that the command reads or will write; see api/call/paths.h. */
struct claimed_path {
    const char *path;
    bool is_output;
};

/* What a command is asked about: a board, at a revision, with edits, in a host. */
struct card {
    struct board *board;
    struct backplane backplane; /* the other cards, which are now part of `board` */
    struct netlist *netlist;
    const struct host_desc *host; /* a command that attaches none sets this to NULL */
    struct host_desc *own_host;   /* what `host` points to */
    bool host_stands_in;          /* a bare Z80, for a computer that nobody named */
    enum corner corner;
    const char *revision; /* as given; NULL for the board's default */
    const char **edits;   /* from the options, in order, spelt as in a board file */
    size_t edit_count;
};

/* The typed result that a command leaves behind, if it has more forms than text and JSON. */
struct answer {
    void *data;
    /* False for a form that it lacks; if a form fails, with the cause in the call's `diag`. */
    bool (*render)(struct call *call, const char *form, struct strbuf *out);
    void (*destroy)(void *data); /* may be NULL */
};

/* One use of a command. It lasts as long as its result, and owns what the command opens. */
struct call {
    sideport_context *context;
    const struct surroundings *surroundings;
    const struct command *command;
    struct call *lender; /* that of the opened card which stands for the first operand, or NULL */
    unsigned borrowers;  /* the calls that have this one's board, and so keep it alive */
    const char **operands;
    size_t operand_count;
    struct given_option *options; /* in the order given */
    size_t option_count;
    struct claimed_path *paths;
    size_t path_count;
    bool has_claimed_roms;  /* those of all the shipped hosts */
    const char *rom_folder; /* by the option, or else the context, even if it is not there */
    struct card card;       /* its board and backplane are the lender's, if there is one */
    struct plan *plan;
    struct engine *engine; /* that --engine built */
    const char *tasks;     /* what its progress counts */
    bool heeds_cancel;
    bool card_failed; /* the verdict, if `run` succeeds */
    struct report *report;
    struct answer answer;
    struct arena arena;
    struct diag diag;
};

#endif
