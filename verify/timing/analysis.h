/* What the parts of a timing analysis share. */
#ifndef SIDEPORT_VERIFY_TIMING_ANALYSIS_H
#define SIDEPORT_VERIFY_TIMING_ANALYSIS_H

#include "verify/timing.h"
#include "verify/timing/history.h"

struct analysis {
    struct timing_report *report;
    struct history history;
    enum corner corner;
    struct sim_margin *margins; /* measured in the last burst */
    size_t margin_count;
};

/* A memory's word is on its way to a data line, this long after a change at one of its pins. */
struct access {
    uint32_t memory, change;
    struct pin_ref driver; /* of the data line */
    ps_t delay[CORNER_COUNT];
    bool estimated;
};

/* Those of the memories that have a way to the data lines at this time, to free. */
struct access *find_accesses(const struct history *history, ps_t time, size_t *count);

/* Each judges the burst that was recorded last. */
void judge_margins(struct analysis *analysis);
void judge_hazards(struct analysis *analysis);

/* Puts the checks in the order of the report. */
void sort_checks(struct timing_report *report);

#endif
