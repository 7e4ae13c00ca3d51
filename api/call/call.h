/*
 * One use of a command: its options, the card that it is about, the files that it reads and writes,
 * and its report.
 */
#ifndef SIDEPORT_API_CALL_CALL_H
#define SIDEPORT_API_CALL_CALL_H

#include "report/core/core.h"
#include "sideport.h"
#include "verify/replay/replay.h"

/* ---- Writing a command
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
 * operands before `run` is called.
 */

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

/* A file that the command reads or will write; see claim_input. */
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
    bool first_edition;           /* set before it is opened: see board_load_first_edition */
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

/* ---- options.c
 * A call's operands and options, checked by its command's tables. Look-ups take the name without
 * dashes. An option that the command lacks is never given.
 */

/* --json and --help. */
extern const struct option_group common_options;

/* By its name, with or without dashes, or as "-o". NULL if there is none. */
const struct option_desc *command_find_option(const struct command *command, const char *name);
bool command_has_group(const struct command *command, const struct option_group *group);

/* Both copy a list as sideport.h describes it. */
void call_add_operands(struct call *call, const char *const *operands);
bool call_add_options(struct call *call, const char *const *options);
/* After those: adds what the context supplies, and checks the number of operands. */
bool call_complete(struct call *call);

bool option_given(const struct call *call, const char *name);
const char *option_value(const struct call *call, const char *name); /* NULL if not given */
/* The index among its `choices`; 0 if not given. */
unsigned option_choice(const struct call *call, const char *name);

/* For a repeating option: how often it is given, and its values in order, which end with NULL. */
size_t option_times(const struct call *call, const char *name);
const char **option_list(struct call *call, const char *name);

/* Each leaves *value alone if the option is not given, and names the option in its message. */
bool option_duration(struct call *call, const char *name, ps_t *value);
bool option_hex(struct call *call, const char *name, uint32_t max, uint32_t *value);
bool option_integer(struct call *call, const char *name, int64_t min, int64_t max, int64_t *value);

/* ---- card.c: Fills in a call's card, which the call then owns. */

/* --rev, the edits, --card, --host, --with, --clock and --corner. */
extern const struct option_group board_options;

/*
 * Loads the board that the first operand names, claims its file as an input, shows its warnings and
 * applies the board options.
 */
bool card_open(struct call *call);
/* The same from a file's bytes, which the first operand then only names. */
bool card_open_bytes(struct call *call, const void *bytes, size_t size);
/* The same, but a part's type or file will do too, and is set up by bench_for_type. */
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
 * Another question about the open card: its board and revision, and each option given that the
 * other command takes too. That leaves out --json, --jobs and `without`, which may be NULL.
 */
struct query card_ask_again(struct call *call, const char *question, const char *without);

/* --evidence, and the card for the report that it asks for. */
extern const struct option_group evidence_options;
struct exhibit card_exhibit(struct call *call);

/*
 * Judges the telephone line's isolation and reports it, for the commands that show no simulation's
 * findings. The card fails if the line has a path to the computer.
 */
void card_judge_line(struct call *call);

/* ---- capture_options.c: How to read a capture: the options of every command that takes one. */

/* --map, --assume, --rate, --tolerance, --skip and --for. */
extern const struct option_group capture_options;

/* Claims the files and loads the capture, for the call's card if it has one. NULL on failure. */
struct replay *capture_open(struct call *call, const char *path);

/* ---- command_list.c: Every command in api/commands/, as the build found them. */

extern const struct command *const all_commands[]; /* in order of name, and then NULL */

/* Both give NULL if there is none. */
const struct command *command_named(const char *name);
const struct command *command_find(const char *name, struct diag *diag);

/* ---- context.c: What lies behind sideport.h's context, and what a command may ask of it. */

struct sideport_context {
    struct surroundings surroundings;
    const char **trusted; /* what `surroundings` points to */
    size_t trusted_count;
    const char *rom_dir;
    unsigned jobs, columns;
    bool colour, keeps_stdout;
    struct arena settings;
    atomic_bool cancelled;
    unsigned depth;                      /* of public calls, which callbacks may nest */
    char error[4 * sizeof(struct diag)]; /* a byte may be spelt out as four */

    sideport_message_fn *hear_message;
    sideport_progress_fn *hear_progress;
    sideport_write_fn *write_report;
    void *message_user, *progress_user, *report_user;
    bool writes_json;
};

/* Public functions take NULL for a text as an empty one. */
static inline const char *or_empty(const char *text)
{
    return text ? text : "";
}

/* Sets what sideport_error gives. Returns false. */
bool context_fail(sideport_context *context, const char *message);
/* The same for words of our own. It allocates nothing, and so needs no guard. */
bool context_refuse(sideport_context *context, const char *words);

/* context_fail with the call's `diag`, and any advice for its cause. */
bool call_fail(struct call *call);

/*
 * The way into the library, for each public function that allocates. Both forget the last failure
 * and cancel, and do the work. For the first, work that fails sets the error itself; for the
 * second, it fills in the call's `diag`.
 */
bool context_enter(sideport_context *context, bool (*work)(void *request), void *request);
bool call_enter(struct call *call, bool (*work)(void *request), void *request);

/* With an empty report. */
struct call *call_create(sideport_context *context, const struct command *command);
/* Sends that where the context now says. Nothing may have been written yet. */
void call_route_report(struct call *call);
/* Accepts NULL. A call that has lent its board lasts until the last borrower is destroyed too. */
void call_destroy(struct call *call);

/* Says that a cancel will now be tidied up after. It comes before any temporary folder or program.
 */
void call_expect_cancel(const struct call *call);
/* The same, where the command sees to a cancel itself, and may still answer. Returns the flag. */
const atomic_bool *call_heed_cancel(struct call *call);
void call_progress(const struct call *call, struct sideport_progress progress);
/* By --jobs or the context, with progress counted in `tasks`, such as "faults". */
bool call_workers(struct call *call, const char *tasks, struct workers *workers);

/* ---- paths.c
 * Keeps outputs off inputs and off each other. A command claims every file that it reads or will
 * write, in any order, before it writes anything. Each accepts NULL, for an option not given.
 */

bool claim_input(struct call *call, const char *path);
bool claim_inputs(struct call *call, const char *const *paths, size_t count);
/* A machine picks its ROMs itself, so every file in --rom-dir that could be one counts. */
bool claim_roms(struct call *call, const struct host_desc *host);
bool claim_output(struct call *call, const char *path);
/* For an output that is no program or image, and so may not replace one. */
bool claim_report(struct call *call, const char *path);
/* Claims the files that an assembly source included, and passes on its warnings. */
bool claim_includes(struct call *call, const struct program *program);

/* Claims and opens an option's file, if given. Do it before the work, to catch a bad path. */
bool outputs_open(struct call *call, const char *option, struct output *output);
/* Commits the file if it is open, and names it in the report. */
bool outputs_commit(struct call *call, struct output *output);

/*
 * Both warn if a file in the present folder and one that comes with the call's board share a name.
 * The first is for a file that the command takes from a shipped board without being told to, and
 * `remedy` says how to use the user's instead. The second is for a name that the user gave.
 */
void warn_of_unused_file(struct call *call, const char *name, const char *remedy);
void warn_of_hidden_file(struct call *call, const char *name);

/* ---- simulation.c: The options of every command that simulates. */

/* --power-up, --seed, --floating, --charge-hold and --no-skip. */
extern const struct option_group simulation_options;
/* --reg and --rom-dir, for commands that run the user's own code. */
extern const struct option_group code_options;
/* --engine, for those that simulate one netlist on a host. */
extern const struct option_group engine_options;

/* Fills all of `config` but the program, once the card is open. */
bool simulation_configure(struct computer_config *config, struct call *call);

/* Applies each --reg. */
bool simulation_set_registers(struct z80_registers *registers, struct call *call);

#endif
