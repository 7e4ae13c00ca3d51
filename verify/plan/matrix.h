/*
 * A plan's checks run over a board's revisions: the matrix, and its forms as files.
 *
 *     struct matrix *report = matrix_create(&config);
 *     report_junit(report, &xml);
 *     matrix_destroy(report);
 */
#ifndef SIDEPORT_VERIFY_PLAN_MATRIX_H
#define SIDEPORT_VERIFY_PLAN_MATRIX_H

#include "base/core/strbuf.h"
#include "verify/plan/check.h"

/* All that it points to must outlive the report. */
struct matrix_config {
    const struct board *board;
    const struct plan *plan;
    const bool *chosen;       /* for each check of the plan */
    const char *revision;     /* NULL for all */
    const char *const *edits; /* applied to each revision; any voids the plan's known failures */
    size_t edit_count;
    struct check_setup setup; /* all but the netlist */
    bool strict;              /* a finding that casts doubt fails its check, and is never known */
    unsigned jobs;            /* checks at once; 0 for one a core */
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
    size_t check; /* in the plan */
    const struct check_info *info;
    struct check_result result;
    const char *known; /* the plan's reason, if it marks this as a known failure; else NULL */
    bool only_warned;  /* it fails only because the report is strict */
    enum outcome outcome;
};

struct matrix_row {
    const char *name;                /* the revision's; for a board without any, the board's */
    const struct revision *revision; /* NULL for a board without any */
    struct netlist *netlist;         /* NULL if the edits do not fit this revision */
    struct lint_report *wiring;      /* NULL if the plan has a lint check */
    struct matrix_cell *cells;       /* one for each chosen check */
};

/* A warning, or an error that no check fails for, told once for all the cells that have it. */
struct matrix_warning {
    enum severity severity;
    const char *kind;
    const char *pin;      /* the first that it names; NULL without any */
    const char *text;     /* "fan_out: U4.9 must source..." */
    const char *where;    /* " Revisions: C, C-nos. Check: dial."; "" if it is everywhere */
    const char *accepted; /* the plan's reason; else NULL */
};

struct matrix {
    struct matrix_config config;
    struct matrix_row *rows;
    size_t row_count, column_count;
    size_t counts[OUTCOME_COUNT];
    struct matrix_warning *warnings; /* errors first, and those accepted last */
    size_t warning_count;
    struct arena arena;
};

/* `config->revision` must be one of the board's. */
struct matrix *matrix_create(const struct matrix_config *config);
void matrix_destroy(struct matrix *report); /* accepts NULL */

/* Failures that are not known, and known ones that pass. */
size_t matrix_surprises(const struct matrix *report);
/* Appends "43 passed. 7 failed, all of them expected for their revision." */
void matrix_tally(const struct matrix *report, struct strbuf *out);

/* The first row whose cell in this column says the same as this row's, apart from commands. */
size_t matrix_first_alike(const struct matrix *report, size_t row, size_t column);
/* Appends the names of all the rows whose first is this one. */
void matrix_name_alike(const struct matrix *report, size_t row, size_t column, struct strbuf *out);

/* Appends a JUnit XML document, with a suite for each revision. */
void report_junit(const struct matrix *report, struct strbuf *out);

/* Appends a self-contained HTML page, made by "sideport 1.0". It simulates further, for figures. */
void report_html(const struct matrix *report, const char *generator, struct strbuf *out);

#endif
