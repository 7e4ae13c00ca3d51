/*
 * The frame that every question stands on. api/commands/NAME.c defines NAME_command, and the build
 * lists it. A command reads its options, gets a typed result from verify/ and hands that to
 * report/:
 *
 *     static enum sideport_status count_nets(struct call *call)
 *     {
 *         ...
 *         if (!card_open(&card, call))
 *             return SIDEPORT_BAD_INPUT;                     the frame passes call->diag on
 *         report_nets(call->report, card.netlist);
 *         return SIDEPORT_OK;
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
    bool takes_card; /* an opened one will do, though it lacks the board options */
    enum sideport_status (*run)(struct call *call);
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

/* The typed result that a command leaves behind, if it has more forms than text and JSON. */
struct answer {
    void *data;
    /* False for a form that it lacks; if a form fails, with the cause in the call's `diag`. */
    bool (*render)(void *data, const char *form, struct strbuf *out);
    void (*destroy)(void *data);
};

/* One use of a command. It lasts as long as its result. */
struct call {
    sideport_context *context;
    const struct surroundings *surroundings;
    const struct command *command;
    sideport_card *lender;   /* the opened card that stands for the first operand, or NULL */
    const struct card *lent; /* and what that holds */
    const char **operands;
    size_t operand_count;
    struct given_option *options; /* in the order given */
    size_t option_count;
    struct claimed_path *paths;
    size_t path_count;
    const char
        *rom_folder;       /* by the option, or else the context, even if there is no such folder */
    struct engine *engine; /* that --engine built */
    const char *tasks;     /* what its progress counts */
    bool heeds_cancel;
    struct report *report;
    struct answer answer;
    struct arena arena;
    struct diag diag;
};

#endif
