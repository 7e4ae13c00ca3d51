/* The reports of the questions that put a card to a plan: check, faults, sweep and diagnose. */
#ifndef SIDEPORT_REPORT_CHECKS_CHECKS_H
#define SIDEPORT_REPORT_CHECKS_CHECKS_H

#include "report/core/heading.h"
#include "verify/diagnose/diagnose.h"
#include "verify/faults/coverage.h"
#include "verify/faults/sweep.h"

#include <stdio.h>

void report_matrix(struct report *report, struct heading heading, const struct matrix *matrix);
/* Appends a JUnit XML document, with a suite for each revision. */
void report_junit(const struct matrix *matrix, struct strbuf *out);

/* With `all`, the text names every fault, and not only the first few of each group. */
void report_coverage(struct report *report, struct heading heading, const struct coverage *coverage,
                     bool all);

/* Ends the JSON. `csv` is the path of the file that was written, or NULL. */
void report_sweep(struct report *report, struct heading heading, const struct sweep *sweep,
                  const char *csv);
void report_sweep_csv(const struct sweep *sweep, FILE *file);

/* The share that the campaign has run: into the file, or without one as the report itself. */
void report_shard(struct report *report, const struct campaign *campaign,
                  const struct query *origin, FILE *file);

/* What was seen. Notes on the captures may follow, before the diagnosis itself. */
void report_evidence(struct report *report, struct heading heading,
                     const struct diagnosis *diagnosis);
/* With `all`, the text leaves out no candidate. */
void report_diagnosis(struct report *report, const struct diagnosis *diagnosis, bool all);

#endif
