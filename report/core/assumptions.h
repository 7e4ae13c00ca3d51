/* The "Assumed" paragraph before a verdict, and the result's "assumptions". */
#ifndef SIDEPORT_REPORT_CORE_ASSUMPTIONS_H
#define SIDEPORT_REPORT_CORE_ASSUMPTIONS_H

#include "report/core/report.h"
#include "verify/common/assumptions.h"

/* Adds `all` to the result, and prints `brief`, which may be the same. */
void report_sentences(struct report *report, const struct sentences *all,
                      const struct sentences *brief);
/*
 * The same for a simulation on a host. What is printed goes by `topics`, of `enum topic`. `more`
 * are the sentences of one analysis.
 */
void report_assumptions(struct report *report, const struct computer_config *config,
                        unsigned topics, const char *const *more, size_t count);

#endif
