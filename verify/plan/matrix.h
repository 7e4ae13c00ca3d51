/* A rig's checks on each of its revisions, with every result kept whole. */
#ifndef SIDEPORT_VERIFY_PLAN_MATRIX_H
#define SIDEPORT_VERIFY_PLAN_MATRIX_H

#include "verify/plan/check.h"

enum matrix_rule {
    MATRIX_PLAIN = 0,
    MATRIX_LINTS = 1 << 0, /* what lint finds stands against each check, unless the plan has lint */
    MATRIX_STRICT = 1 << 1, /* a finding that casts doubt fails its check, and is never known */
};

enum outcome {
    OUTCOME_PASS,
    OUTCOME_PARTIAL_PASS, /* with a warning, such as of something not judged */
    OUTCOME_KNOWN_FAILURE,
    OUTCOME_FAILURE,
    OUTCOME_UNEXPECTED_PASS,
    OUTCOME_NOT_RUN,
    OUTCOME_COUNT,
};

struct matrix_cell {
    struct check_result result;
    /* The plan's reason, if it marks this as a known failure; else NULL. Edits void such marks. */
    const char *known;
    bool only_warned; /* it fails only because the matrix is strict */
    enum outcome outcome;
};

struct matrix_row {
    const char *name;                /* the revision's; for a board without any, the board's */
    const struct revision *revision; /* NULL for a board without any */
    struct specimen specimen;        /* without a netlist if the edits do not fit this revision */
    struct matrix_cell *cells;       /* one for each column of the rig */
};

struct matrix {
    const struct rig *rig;
    unsigned rules; /* of `enum matrix_rule` */
    struct matrix_row *rows;
    size_t row_count;
    size_t counts[OUTCOME_COUNT];
};

/* The rig must outlive the matrix. NULL if it is interrupted. */
struct matrix *matrix_create(const struct rig *rig, unsigned rules, struct diag *diag);
void matrix_destroy(struct matrix *matrix); /* accepts NULL */

/* Fails if not one check could be run. */
bool matrix_has_verdict(const struct matrix *matrix, struct diag *diag);
/* Failures that are not known, and known ones that pass. */
size_t matrix_surprises(const struct matrix *matrix);

#endif
