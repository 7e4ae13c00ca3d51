/*
 * One run of one check: where it leaves its verdict.
 *
 *     trial_repeat_as(trial, "ports", true);
 *     if (...)
 *         trial_fail(trial, "no conflict", trial_text(trial, "one at %02X", port), NULL);
 */
#ifndef SIDEPORT_VERIFY_PLAN_CHECKS_TRIAL_H
#define SIDEPORT_VERIFY_PLAN_CHECKS_TRIAL_H

#include "base/core/strbuf.h"
#include "verify/plan/check.h"

#define TRIAL_MAX_FAILURES 12

struct trial {
    const struct rig *rig;
    struct computer_config computer; /* with the check's own settings applied */
    struct check_result *result;     /* NULL if only the status is wanted */
    const struct acceptances *accepted;
    enum check_status status;
    bool plays_cycles;            /* its findings come from bare bus cycles, and not from code */
    size_t dropped;               /* failures past TRIAL_MAX_FAILURES */
    struct query *repeat;         /* for the failures that follow */
    struct argument **repeat_end; /* of the check's own arguments in that */
    struct arena arena;
};

/* Text that lasts as long as the result. */
const char *trial_text(struct trial *trial, const char *format, ...) PRINTF_LIKE(2, 3);

/* The texts must last as long as the result. `instruction` may be NULL. */
void trial_fail(struct trial *trial, const char *expected, const char *observed,
                const char *instruction);
void trial_note(struct trial *trial, const char *format, ...) PRINTF_LIKE(2, 3);

/* There is no verdict. */
void trial_give_up(struct trial *trial, const char *reason);
/* Whether going on would tell the caller nothing more. */
bool trial_is_over(struct trial *trial);

/* Each fails for every finding that is at least this severe, unless the plan accepts it. */
void trial_judge_findings(struct trial *trial, const struct finding_log *log, enum severity least);
void trial_judge_lint(struct trial *trial, const struct lint_result *lint, enum severity least);

/* These copy findings into the result, once it is judged. Each may cast doubt on a pass. */
void trial_keep_findings(struct trial *trial, const struct finding_log *log);
/* Unless they were `judged`, it leaves out notes, and what the simulation has found too. */
void trial_keep_lint(struct trial *trial, const struct lint_result *lint, bool judged);
/* One that an analysis has worked out; and a warning that concerns no pin. */
void trial_remark(struct trial *trial, enum severity severity, const char *kind,
                  const struct pin_ref *pins, size_t pin_count, const char *text);
void trial_warn(struct trial *trial, const char *kind, const char *text);
/* A warning for each thing that the machine noticed, such as a program that ran away. */
void trial_note_machine(struct trial *trial, const struct machine *machine);

/*
 * Failures from here on are shown again by this question, about the same card in the same host and,
 * if the question `simulates`, with the same settings.
 */
void trial_repeat_as(struct trial *trial, const char *question, bool simulates);
/* Gives that question one more operand or option, as in `struct argument`. */
void trial_repeat_with(struct trial *trial, const char *option, const char *value);

#endif
