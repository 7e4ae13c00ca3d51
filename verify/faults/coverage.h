/*
 * What a plan catches of a card's single faults.
 *
 *     coverage_begin(&coverage, &campaign, sound, statuses);      makes the campaign try each fault
 *     campaign_run(&campaign, &results);
 *     coverage_verdict(&coverage, campaign_behaviour(&results, i)) ...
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
    struct fault_list list;
    struct variant sound;
    const enum check_status *sound_statuses;
    size_t check_count;
    struct visibility *visibility; /* NULL without a connector */
};

/*
 * The campaign's netlist must be that of `sound`, and `statuses` its results. All are borrowed. The
 * coverage must not move.
 */
void coverage_begin(struct coverage *coverage, struct campaign *campaign, struct variant sound,
                    const enum check_status *statuses);
void coverage_finish(struct coverage *coverage); /* accepts a zeroed one */

/* Whether this check ran on both cards, with different results. */
bool coverage_catches(const struct coverage *coverage, const struct behaviour *behaviour,
                      size_t column);
enum fault_verdict coverage_verdict(const struct coverage *coverage,
                                    const struct behaviour *behaviour);

#endif
