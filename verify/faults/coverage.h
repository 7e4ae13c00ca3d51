/*
 * What a plan catches of a card's single faults.
 *
 *     coverage_begin(&coverage, rig);
 *     ... run coverage.campaign, which tries each fault, and then ask coverage_verdict ...
 *     coverage_finish(&coverage);
 */
#ifndef SIDEPORT_VERIFY_FAULTS_COVERAGE_H
#define SIDEPORT_VERIFY_FAULTS_COVERAGE_H

#include "verify/faults/campaign.h"
#include "verify/faults/faults.h"
#include "verify/faults/visibility.h"

enum fault_verdict {
    VERDICT_DETECTED,
    VERDICT_ESCAPES, /* it shows outside the card, as the behaviour's remark says */
    VERDICT_HIDDEN,  /* nothing outside the card differed */
    VERDICT_UNKNOWN, /* there is no connector to look at, or the faulty board cannot be built */
    VERDICT_COUNT,
};

struct coverage {
    struct campaign campaign;
    struct fault_list list;        /* one for each variant */
    struct visibility *visibility; /* NULL without a connector */
};

/* The coverage must not move afterwards. */
void coverage_begin(struct coverage *coverage, const struct rig *rig);
void coverage_finish(struct coverage *coverage);

/* Whether this check ran on both cards, with different results. */
bool coverage_catches(const struct coverage *coverage, const struct behaviour *behaviour,
                      size_t column);
/* How many checks do. */
size_t coverage_catchers(const struct coverage *coverage, const struct behaviour *behaviour);
enum fault_verdict coverage_verdict(const struct coverage *coverage, size_t fault);

#endif
