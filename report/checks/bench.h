/* What the reports of `diagnose` share. Every text lives in the report's `scratch`, unescaped. */
#ifndef SIDEPORT_REPORT_CHECKS_BENCH_H
#define SIDEPORT_REPORT_CHECKS_BENCH_H

#include "report/checks/rig.h"

/* ---- instructions.c: How an owner does the next test. */

struct bench_step {
    const char *text;
    const char **lines; /* to type, exactly */
    size_t line_count;
};

struct instructions {
    const char *task; /* one sentence, which the steps spell out */
    struct bench_step *steps;
    size_t step_count;
};

struct instructions instruct(struct report *report, const struct diagnosis *diagnosis);

/* "after a reset", "after writing 00 and then 81 to port 1E" or "while port 1E is read in a loop".
 */
const char *describe_state(struct report *report, const struct card_state *state);
/* From the first revision that has it; NULL if none has. */
const struct component *diagnosis_part(const struct diagnosis *diagnosis, const char *ref);

/* Whether the card has a telephone line. */
bool diagnosis_has_line(const struct diagnosis *diagnosis);

/* ---- inspections.c */

/* Adds "next". With `in_text`, it also prints the test, and how to give its answer back. */
void report_next_step(struct report *report, const struct diagnosis *diagnosis, bool in_text);
/* The test and its possible answers, for someone who will now type one. */
void print_question(struct report *report, const struct diagnosis *diagnosis);

/* ---- suspects.c: Faults in the words of the bench. */

const char *describe_fault(struct report *report, const struct diagnosis *diagnosis,
                           const struct candidate *candidate, size_t which);
/* The pins and parts at which to look for its faults. */
void add_suspect_places(cJSON *list, const struct diagnosis *diagnosis,
                        const struct candidate *candidate);
/* How to find each part that these groups name, and which of them rest on a guess. */
void report_suspect_parts(struct report *report, const struct diagnosis *diagnosis,
                          const bool *listed_groups);

#endif
