/* The results of `check`, for the terminal and as JSON. */
#ifndef SIDEPORT_API_UNSORTED_MATRIX_H
#define SIDEPORT_API_UNSORTED_MATRIX_H

#include "api/call/command.h"
#include "verify/plan/matrix.h"

/* What failed and why, with alike revisions folded. */
void matrix_print_details(const struct call *call, const struct matrix *report);
/* The matrix itself, its legend and the tally. */
void matrix_print(const struct call *call, const struct matrix *report);
/* Adds "results", "not_run", "surprises" and "findings" to the result. */
void matrix_to_json(struct call *call, const struct matrix *report);

#endif
