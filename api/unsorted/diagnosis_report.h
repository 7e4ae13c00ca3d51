/* A finished diagnosis, as text and as JSON. */
#ifndef SIDEPORT_API_UNSORTED_DIAGNOSIS_REPORT_H
#define SIDEPORT_API_UNSORTED_DIAGNOSIS_REPORT_H

#include "api/call/command.h"
#include "verify/diagnose/diagnose.h"

/* Adds "candidates", "unnoticed" and "groups". With `all`, the text leaves none out. */
void report_candidates(struct call *call, const struct diagnosis *diagnosis, bool all);
/* Adds "next". */
void report_next(struct call *call, const struct diagnosis *diagnosis);

#endif
