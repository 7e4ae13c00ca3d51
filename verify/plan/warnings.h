/* A report's warnings, each told once however many of its cells have it. */
#ifndef SIDEPORT_VERIFY_PLAN_WARNINGS_H
#define SIDEPORT_VERIFY_PLAN_WARNINGS_H

#include "verify/plan/matrix.h"

/* Fills `warnings`, once all checks have run. */
void matrix_gather_warnings(struct matrix *report);

#endif
