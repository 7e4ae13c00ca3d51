/*
 * Runs one check of a plan on one specimen.
 *
 * Each run has a computer of its own, starts from power-on and ends within a simulated time that
 * the plan fixes, so runs may share a specimen across threads. Whatever is wrong with the
 * card, be it a missing pin, a stall or an oscillation, is a failure with a reason.
 */
#ifndef SIDEPORT_VERIFY_PLAN_CHECK_H
#define SIDEPORT_VERIFY_PLAN_CHECK_H

#include "sim/analog/phone.h"
#include "verify/lint/lint.h"
#include "verify/plan/rig.h"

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
    const char *expected;       /* "A = 55" */
    const char *observed;       /* "A = EE" */
    const char *instruction;    /* "IN A,(1E) at 8004"; NULL if none is to blame */
    const struct query *repeat; /* a question whose answer shows it; NULL if there is none */
};

/* A call that a check has dialled, and what dials it again. */
struct check_call {
    const struct dialler *dialler;
    struct computer_config computer; /* with the firmware */
    struct phone_hearing heard;
    ps_t end;
};

/* Starts as {0}. The specimen must outlive it. */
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

#endif
