/* What the commands that try many variants share: the plan, the workers and the progress bar. */
#ifndef SIDEPORT_API_CAMPAIGN_CAMPAIGN_H
#define SIDEPORT_API_CAMPAIGN_CAMPAIGN_H

#include "api/call/card.h"
#include "verify/faults/campaign.h"

/* --plan, --checks, --rom-dir and --jobs. Use with board_options and simulation_options. */
extern const struct option_group campaign_options;

/* Applies --plan and --checks. Free the plan and its marks whether or not this succeeds. */
bool plan_open(struct plan **plan, bool **chosen, struct call *call, const struct board *board);

/* Starts as {0}, and must not move once open. */
struct campaign_job {
    struct card card;
    struct plan *plan;
    size_t *checks;
    struct campaign campaign; /* the command adds `count`, `describe` and the like */
};

/*
 * Opens the card and its plan, applies the options and catches Ctrl-C. `noun` names the variants in
 * the progress bar. Close the job whether or not this succeeds.
 */
bool campaign_job_open(struct campaign_job *job, struct call *call, const char *noun);
void campaign_job_close(struct campaign_job *job);

/* campaign_run(), with a message if it is interrupted. */
bool campaign_job_run(struct campaign_job *job, struct call *call,
                      struct campaign_results *results);

/* The name of the campaign's check number `column`. */
const char *campaign_check_name(const struct campaign *campaign, size_t column);
/* {name: status}, for one status of each of the campaign's checks. */
cJSON *statuses_to_json(const struct campaign *campaign, const enum check_status *statuses);
/* Appends "pass" if all do, or else such as "fail: decode, dial; not run: boot". */
void spell_statuses(const struct campaign *campaign, const enum check_status *statuses,
                    struct strbuf *out);

#endif
