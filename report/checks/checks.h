/*
 * The reports of `check`, `sweep`, `faults`, `diagnose` and `fix`, as text, JSON and JUnit.
 */
#ifndef SIDEPORT_REPORT_CHECKS_CHECKS_H
#define SIDEPORT_REPORT_CHECKS_CHECKS_H

#include "report/core/core.h"
#include "verify/diagnose/diagnose.h"
#include "verify/fix/fix.h"
#include "verify/range/range.h"

#include <stdio.h>

/* ---- Checks
 * The reports of the questions that put a card to a plan: check, faults, sweep and diagnose. */

void report_matrix(struct report *report, struct heading heading, const struct matrix *matrix);
/* What --evidence adds to that. */
void report_matrix_evidence(struct report *report, const struct matrix *matrix);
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
/*
 * With `all`, the text leaves out no candidate. In a dialogue, `session` is the question so far,
 * and the text ends with that in place of the next test; otherwise it is NULL.
 */
void report_diagnosis(struct report *report, const struct diagnosis *diagnosis, bool all,
                      const struct query *session);
/* One turn of a dialogue, as text alone: how things stand, and the next test. */
void report_question(struct report *report, const struct diagnosis *diagnosis);

/* `check` and `copy` are those questions about the card as it came, for a fix's edits to follow. */
void report_repair(struct report *report, struct heading heading, const struct repair *repair,
                   struct query check, struct query copy);

/* ---- range.c */

/* The board and the user's options, for the two questions that show a failure again. */
struct range_repeats {
    const struct argument *check, *lint;
};

void report_range(struct report *report, struct heading heading, const struct range *range,
                  struct range_repeats repeats);

/* ---- digest.c
 * A matrix put into words, with each thing said once: what its text and its HTML both show. */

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
