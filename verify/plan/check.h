/*
 * Runs one check of a plan on one netlist.
 *
 *     struct check_setup setup = {.computer = {.netlist = netlist, .machine.host = host, ...}};
 *     enum check_status status = check_run(plan, check, &setup, NULL);
 *
 * Each run has a computer of its own, starts from power-on and ends within a simulated time that
 * the plan fixes, so runs may share a plan and a netlist across threads. Whatever is wrong with the
 * card, be it a missing pin, a stall or an oscillation, is a failure with a reason.
 */
#ifndef SIDEPORT_VERIFY_PLAN_CHECK_H
#define SIDEPORT_VERIFY_PLAN_CHECK_H

#include "base/core/arena.h"
#include "host/bus/computer.h"
#include "verify/lint/lint.h"
#include "verify/plan/plan.h"

enum check_status {
    CHECK_PASS,
    CHECK_FAIL,
    CHECK_NOT_RUN, /* no verdict on the card: ROMs are missing, say, or the run was interrupted */
};

/* "pass", "fail" or "not run". */
const char *check_status_name(enum check_status status);

struct check_setup {
    struct computer_config computer; /* all but the program, which each check supplies */
    const char *board; /* as the user named it, for commands; NULL gives the netlist's name */
    const char *host_options; /* for commands: "", " --host z80 --card b.json"; NULL names it */
    bool host_stands_in;      /* for the card's own computer, which is none of our hosts */
    /* Lint's warnings and errors, to stand against this check too; may be NULL. */
    const struct lint_report *wiring;
};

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
};

static inline bool check_finding_casts_doubt(const struct check_finding *finding)
{
    return finding->warns && !finding->accepted;
}

/* Whether two on one netlist tell of the same thing, as lint and a simulation do in other words. */
bool check_findings_alike(const struct check_finding *a, const struct check_finding *b);
/* Appends "KIND: MESSAGE.", and then the pins if the message does not name the first. */
void check_finding_spell(const struct check_finding *finding, const struct netlist *netlist,
                         struct strbuf *out);

struct check_failure {
    const char *expected;    /* "A = 55" */
    const char *observed;    /* "A = EE" */
    const char *instruction; /* "IN A,(1E) at 8004"; NULL if none is to blame */
    const char *command;     /* a shell command that shows it; NULL if none can */
};

/* Starts as {0}. It holds no pointer into the netlist or the plan. */
struct check_result {
    enum check_status status;
    const char *reason; /* why it was not run; else NULL */
    struct check_failure *failures;
    size_t failure_count;
    const char **notes; /* what was measured, pass or fail: "10.00 pulses a second" */
    size_t note_count;
    struct check_finding *findings; /* the pins are those of the netlist */
    size_t finding_count;
    bool partial; /* some finding casts doubt */
    struct arena arena;
};

/* `result` may be NULL, which is quicker: the run then ends at its first failure. */
enum check_status check_run(const struct plan *plan, size_t check, const struct check_setup *setup,
                            struct check_result *result);
void check_result_finish(struct check_result *result);

/* What lint finds on this card in its host, for `wiring`. */
struct lint_report *check_lint(const struct computer_config *config);

/* Fails the result for each finding that casts doubt. Returns whether there was any. */
bool check_result_make_strict(struct check_result *result, const struct netlist *netlist);

/* Whether this failure has a command that the next does not share, so that it is shown once. */
bool failure_ends_command(const struct check_result *result, size_t failure);

#endif
