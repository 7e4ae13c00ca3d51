/*
 * Plans: reading one, and running its checks on a card's revisions. A result keeps all that its
 * check found, so that no report need simulate again.
 */
#ifndef SIDEPORT_VERIFY_PLAN_PLAN_H
#define SIDEPORT_VERIFY_PLAN_PLAN_H

#include "os/threads/threads.h"
#include "sim/analog/analog.h"
#include "verify/common/common.h"
#include "verify/lint/lint.h"

/* ---- plan.c
 * A plan: named checks that a card should pass. docs/plans.md describes the file.
 *
 * Loading reads every file that the plan names and assembles all its code, so a check touches no
 * file of the plan's and starts no program. A loaded plan is immutable: any number of threads may
 * run its checks at once, on any netlists built from its board.
 */

#define PLAN_FORMAT "sideport-plan/1"
#define PLAN_FILE_NAME "plan.json"

/* What a check does. */
enum check_method {
    METHOD_INSTRUCTIONS,
    METHOD_SOFTWARE, /* a program, or the system ROMs */
    METHOD_VECTORS,
    METHOD_DIAL,
    METHOD_PORTS,
    METHOD_TIMING,
    METHOD_LINT,
};

struct plan {
    const char *path; /* for messages; NULL for the default plan, made for a board without one */
    const char *note; /* NULL without one */
    struct check *checks; /* see plan_check */
    size_t check_count;
    bool has_lint;       /* one of the checks is of that kind */
    const char **inputs; /* the files on disk that loading read */
    size_t input_count;
    const char **warnings; /* the assembler's, about the plan's programs */
    size_t warning_count;
    struct arena arena;
};

struct check_info {
    const char *name;
    const char *note;    /* NULL without one */
    const char *by_hand; /* how an owner does it on a real card; NULL if nobody can */
    enum check_method method;
};

/*
 * Loads `path`; if that is NULL, the plan beside the board, or failing that the default plan.
 * Every pin and revision that it names must be the board's. The board must outlive the plan.
 * It may also name the pins of `edited`, and files in `rom_folder`; either may be NULL.
 */
struct plan *plan_load(const struct board *board, const struct netlist *edited, const char *path,
                       const char *rom_folder, struct diag *diag);
/* The same from UTF-8 text. The files that it names are looked for beside the board. */
struct plan *plan_parse(const struct board *board, const char *text, const char *name,
                        struct diag *diag);
void plan_destroy(struct plan *plan); /* accepts NULL */

const struct check_info *plan_check(const struct plan *plan, size_t check);

/* By name, in any letter case. On failure the message lists the checks that there are. */
bool plan_find_check(const struct plan *plan, const char *name, size_t *check, struct diag *diag);

/*
 * Marks the checks in a list such as "presence,output". `chosen` has an entry
 * for each check, and marks that it holds already stay.
 */
bool plan_choose_checks(const struct plan *plan, const char *names, bool *chosen,
                        struct diag *diag);

/* Why this check is known to fail on this revision (NULL: none) and host; else NULL. */
const char *plan_known_failure(const struct plan *plan, size_t check, const char *revision,
                               const char *host);

/* The ports, or the pages of memory, at which a card must answer, and those at which it may. */
struct place_bounds {
    struct byte_set least, most;
};

struct decode_bounds {
    struct place_bounds write[SPACE_COUNT], read[SPACE_COUNT];
};

/* Tightens them by what a check of METHOD_PORTS asks for. */
void plan_bound_decode(const struct plan *plan, size_t check, struct decode_bounds *bounds);

struct check_finding;

/* The reason for which this check accepts a warning; else NULL. */
const char *plan_accepts(const struct plan *plan, size_t check, const struct netlist *netlist,
                         const struct check_finding *finding);

/* ---- rig.c
 * The one way in which cards are put to a plan. A rig says how, and a specimen is one variant of
 * the card in it:
 *
 *     struct specimen specimen;
 *     specimen_open(&specimen, rig, rig_variant(rig, "uncut"));
 *     status = check_run(&specimen, rig->checks[0], NULL);
 *     specimen_close(&specimen);
 *
 * A matrix, a campaign and a diagnosis differ in the variants that they try and in what they keep.
 */

/* It owns nothing, and threads may share it. */
struct rig {
    const struct board *board;
    const struct plan *plan;
    const size_t *checks; /* those chosen, as indices into the plan; one for each column */
    size_t check_count;
    struct computer_config computer; /* with no program, and the card as the user described it */
    bool every_revision;             /* a matrix or a diagnosis tries the other revisions too */
    bool host_stands_in;             /* for the card's own computer, which is none of our hosts */
    bool explains_calls;             /* a failed call is dialled again, for its cause */
    struct workers workers;
    /* As the user named them, for repeating a failure: the board, and the host and its bus. */
    const char *board_operand;
    const struct argument *host_options;
};

static inline const struct check_info *rig_check(const struct rig *rig, size_t column)
{
    return plan_check(rig->plan, rig->checks[column]);
}

static inline bool rig_is_interrupted(const struct rig *rig)
{
    return rig->computer.interrupted && *rig->computer.interrupted;
}

/* A revision with edits. It borrows its texts. */
struct variant {
    const char *revision; /* NULL: the board's default */
    const char **edits;
    size_t edit_count;
};

/* That revision with the user's edits. NULL stands for the user's own. */
struct variant rig_variant(const struct rig *rig, const char *revision);
void variant_add(struct variant *variant, const char *const *edits, size_t count);
void variant_finish(struct variant *variant);

struct specimen {
    const struct rig *rig;
    struct netlist *netlist; /* NULL if the variant cannot be built */
    char *problem;           /* and then why */
    struct computer_config computer;
    struct lint_result *wiring; /* may be NULL; if not, it stands against every check */
    struct port_survey *survey; /* see specimen_survey */
};

/* Finishes the variant. False if it cannot be built; close the specimen either way. */
bool specimen_open(struct specimen *specimen, const struct rig *rig, struct variant variant);
void specimen_close(struct specimen *specimen);

/* Of its I/O ports, made when first asked for. NULL if the card plugs into nothing. */
const struct port_survey *specimen_survey(struct specimen *specimen);

/* ---- check.c
 * Runs one check of a plan on one specimen.
 *
 * Each run has a computer of its own, starts from power-on and ends within a simulated time that
 * the plan fixes, so runs may share a specimen across threads. Whatever is wrong with the
 * card, be it a missing pin, a stall or an oscillation, is a failure with a reason.
 */

enum check_status {
    CHECK_PASS,
    CHECK_FAIL,
    CHECK_NOT_RUN, /* no verdict on the card: ROMs are missing, say, or the run was interrupted */
};

/* "pass", "fail" or "not run". */
const char *check_status_name(enum check_status status);

/* Something found by simulation, by lint, or by the analysis of ports or timing. */
struct check_finding {
    const char *kind;
    enum severity severity;
    const char *message; /* one or more sentences, perhaps without the last full stop */
    uint32_t net;        /* or NO_INDEX */
    const struct pin_ref *pins;
    size_t pin_count;
    const struct finding *occurrence; /* when and how often, if a simulation found it; else NULL */
    const char *accepted;             /* the plan's reason, for a warning that it accepts */
    bool warns; /* it is a warning, or an error of the wiring that this check does not ask about */
    const struct rehearsal *rehearsal; /* the cycles that show it, if no code does; may be NULL */
};

static inline bool check_finding_casts_doubt(const struct check_finding *finding)
{
    return finding->warns && !finding->accepted;
}

/* Both point into the finding that they are given. */
struct check_finding check_finding_simulated(const struct finding *finding);
struct check_finding check_finding_linted(const struct lint_finding *finding, struct arena *arena);

/* Whether two on one netlist tell of the same thing, as lint and a simulation do in other words. */
bool check_findings_alike(const struct check_finding *a, const struct check_finding *b);
/* Appends "KIND: MESSAGE.", and then the pins if the message does not name the first. */
void check_finding_spell(const struct check_finding *finding, const struct netlist *netlist,
                         struct strbuf *out);

struct check_failure {
    const char *expected;       /* "A = 55" */
    const char *observed;       /* "A = EE" */
    const char *instruction;    /* "IN A,(1E) at 8004"; NULL if none is to blame */
    const struct query *repeat; /* a question whose answer shows it; NULL if there is none */
    const struct pin_ref *pins; /* those that it tells of, if any */
    size_t pin_count;
    const struct rehearsal *rehearsal; /* as for a finding */
    ps_t time;                         /* at which the check's code shows it; else 0 */
};

/* A call that a check has dialled, and what dials it again. */
struct check_call {
    const struct dialler *dialler;
    struct computer_config computer; /* with the firmware */
    struct phone_hearing heard;
    const struct call_cause *cause; /* of the check's first failure, if the rig explains calls */
    ps_t end;
};

/* Starts as {0}. The specimen must outlive it. */
struct check_result {
    enum check_status status;
    const char *reason; /* why it was not run; else NULL */
    struct check_failure *failures;
    size_t failure_count;
    size_t unlisted;    /* further failures */
    const char **notes; /* what was measured, pass or fail: "10.00 pulses a second" */
    size_t note_count;
    struct check_finding *findings; /* the pins are those of the netlist */
    size_t finding_count;
    bool partial;               /* some finding casts doubt */
    const struct query *repeat; /* the question that does what the check did; may be NULL */
    /* What the verdict rests on, for a check of that kind; else NULL. */
    struct port_survey *survey;
    struct timing_margins *margins;
    struct check_call *call;
    struct arena arena;
};

/*
 * `check` is an index into the plan. `result` may be NULL, which is quicker: the run then ends at
 * its first failure. On a specimen that could not be built, no check is run.
 */
enum check_status check_run(const struct specimen *specimen, size_t check,
                            struct check_result *result);
void check_result_finish(struct check_result *result);

/* What lint finds on this card in its host, for a specimen's `wiring`. */
struct lint_result *check_lint(const struct computer_config *config);

/* Fails the result for each finding that casts doubt. Returns whether there was any. */
bool check_result_make_strict(struct check_result *result, const struct netlist *netlist);

/* ---- matrix.c: A rig's checks on each of its revisions, with every result kept whole. */

enum matrix_rule {
    MATRIX_PLAIN = 0,
    MATRIX_LINTS = 1 << 0, /* what lint finds stands against each check, unless the plan has lint */
    MATRIX_STRICT = 1 << 1, /* a finding that casts doubt fails its check, and is never known */
};

enum outcome {
    OUTCOME_PASS,
    OUTCOME_PARTIAL_PASS, /* with a warning, such as of something not judged */
    OUTCOME_KNOWN_FAILURE,
    OUTCOME_FAILURE,
    OUTCOME_UNEXPECTED_PASS,
    OUTCOME_NOT_RUN,
    OUTCOME_COUNT,
};

struct matrix_cell {
    struct check_result result;
    /* The plan's reason, if it marks this as a known failure; else NULL. Edits void such marks. */
    const char *known;
    bool only_warned; /* it fails only because the matrix is strict */
    enum outcome outcome;
};

struct matrix_row {
    const char *name;                /* the revision's; for a board without any, the board's */
    const struct revision *revision; /* NULL for a board without any */
    struct specimen specimen;        /* without a netlist if the edits do not fit this revision */
    struct matrix_cell *cells;       /* one for each column of the rig */
};

struct matrix {
    const struct rig *rig;
    unsigned rules; /* of `enum matrix_rule` */
    struct matrix_row *rows;
    size_t row_count;
    size_t counts[OUTCOME_COUNT];
};

/* The rig must outlive the matrix. NULL if it is interrupted. */
struct matrix *matrix_create(const struct rig *rig, unsigned rules, struct diag *diag);
void matrix_destroy(struct matrix *matrix); /* accepts NULL */

/* Fails if not one check could be run. */
bool matrix_has_verdict(const struct matrix *matrix, struct diag *diag);
/* Failures that are not known, and known ones that pass. */
size_t matrix_surprises(const struct matrix *matrix);

#endif
