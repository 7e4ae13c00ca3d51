/* A matrix put into words, with each thing said once: what its text and its HTML both show. */
#ifndef SIDEPORT_REPORT_CHECKS_DIGEST_H
#define SIDEPORT_REPORT_CHECKS_DIGEST_H

#include "verify/plan/matrix.h"

enum fact_kind {
    FACT_REASON,
    FACT_EXPECTED, /* begins a failure */
    FACT_OBSERVED, /* may have several lines */
    FACT_INSTRUCTION,
    FACT_COMMAND,
    FACT_NOTE,
};

struct fact {
    enum fact_kind kind;
    const char *label, *text;
};

/* What one check says of all the revisions that behave alike. Its commands are for the first. */
struct verdict {
    size_t row, column; /* of that first cell */
    const struct matrix_cell *cell;
    struct strbuf revisions; /* "C, C-nos" */
    struct fact *facts;
    size_t fact_count;
};

/* A warning, or an error that no check fails for, told once for all the cells that have it. */
struct warning {
    enum severity severity;
    const char *kind;
    const char *pin;      /* the first that it names; NULL without any */
    const char *text;     /* "fan_out: U4.9 must source..." */
    const char *where;    /* " Revisions: C, C-nos. Check: dial."; "" if it is everywhere */
    const char *accepted; /* the plan's reason; else NULL */
};

struct digest {
    const struct matrix *matrix;
    struct verdict *verdicts; /* by column, and then by row */
    size_t verdict_count;
    size_t *verdict_of;       /* for each cell, row after row: an index into those */
    struct warning *warnings; /* errors first, and those accepted last */
    size_t warning_count;
    const char *tally; /* "43 passed. 7 failed, all of them expected for their revision." */
    struct arena arena;
};

struct digest digest_matrix(const struct matrix *matrix);
void digest_finish(struct digest *digest);

/* The part of digest_matrix that fills `warnings`. */
void digest_warnings(struct digest *digest);

#endif
