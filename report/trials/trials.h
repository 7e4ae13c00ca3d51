/*
 * A card that is held against something else: a truth table, or other simulators. Each report
 * follows the card's heading, and ends with its verdict.
 */
#ifndef SIDEPORT_REPORT_TRIALS_TRIALS_H
#define SIDEPORT_REPORT_TRIALS_TRIALS_H

#include "report/core/core.h"
#include "verify/crosscheck/crosscheck.h"
#include "verify/vectors/vectors.h"

void report_vectors(struct report *report, const struct vectors_config *config,
                    const struct vectors_result *result);

void report_crosscheck(struct report *report, const struct crosscheck_config *config,
                       const struct crosscheck_report *result);
/* In its place, if no witness has a verdict: each one's reason, as a failure. */
void report_nothing_compared(struct diag *diag, const char *board,
                             const struct crosscheck_report *result);

#endif
