/* The card that a campaign varies, held against the same checks. */
#ifndef SIDEPORT_API_CAMPAIGN_BASELINE_H
#define SIDEPORT_API_CAMPAIGN_BASELINE_H

#include "api/campaign/campaign.h"

/* What the chosen checks say of the card as the options give it. Starts as {0}. */
struct baseline {
    struct check_result *results;
    enum check_status *statuses;
    size_t count;
};

/* False if it is interrupted. Finish the baseline either way. */
bool baseline_run(struct baseline *baseline, struct campaign_job *job, struct call *call);
/* Adds the card, the plan, the baseline's findings and the checks that could not run. */
void baseline_report(const struct baseline *baseline, const struct campaign_job *job,
                     struct call *call);
void baseline_finish(struct baseline *baseline);

#endif
