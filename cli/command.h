/*
 * The frame that every command stands on. cli/commands/NAME.c defines NAME_command, and the build
 * lists it:
 *
 *     static enum status count_nets(struct call *call)
 *     {
 *         ...
 *         if (!card_open(&card, call))
 *             return STATUS_BAD_INPUT;                       the frame prints call->diag
 *         cJSON_AddNumberToObject(call->result, "nets", n);  shown under --json
 *         print(call, "%zu nets\n", n);                      shown otherwise
 *         return STATUS_OK;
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
 * operands before `run` is called. Look-ups are in cli/options.h, printing in cli/print.h.
 */
#ifndef SIDEPORT_CLI_COMMAND_H
#define SIDEPORT_CLI_COMMAND_H

#include "base/core/diag.h"

#include <cjson/cJSON.h>
#include <stddef.h>
#include <stdint.h>

enum status {
    STATUS_OK,
    STATUS_CARD_FAILED,
    STATUS_BAD_INPUT, /* `diag` says why */
};

struct option_desc {
    const char *name;  /* without dashes; NULL ends a table */
    const char *value; /* the value's name in help ("FILE"); NULL for a flag, or with `choices` */
    const char *help;
    const char *const *choices; /* NULL-terminated; the first is the default */
    char letter;                /* 'o' also allows -o */
    bool repeats;               /* otherwise giving it twice is an error */
};

struct option_group {
    const char *title;
    const struct option_desc *options;
};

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
    enum status (*run)(struct call *call);
};

struct given_option {
    const struct option_desc *desc;
    const char *value; /* NULL for a flag */
};

/* A file that the command reads or will write; see cli/paths.h. */
struct claimed_path {
    char *path;
    bool is_output;
};

/* One use of a command. */
struct call {
    const struct command *command;
    const char **operands;
    size_t operand_count;
    struct given_option *options; /* in the order given */
    size_t option_count;
    struct claimed_path *paths;
    size_t path_count;
    bool json;
    bool colour;           /* standard output is a terminal that wants it */
    unsigned columns;      /* the width to fill */
    struct engine *engine; /* that --engine built; it lasts as long as the call */
    cJSON *result;         /* an object, always there to fill; printed under --json */
    bool result_printed;   /* by cli/json_stream.h */
    struct diag diag;
};

#endif
