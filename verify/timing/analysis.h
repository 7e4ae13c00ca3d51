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

/* Each judges the burst that was recorded last. */
void judge_margins(struct analysis *analysis);
void judge_hazards(struct analysis *analysis);

/* Puts the checks in the order of the report. */
void sort_checks(struct timing_report *report);

#endif
