/* The card, the plan and the rig of a command that runs checks, as its options give them. */
#ifndef SIDEPORT_API_CAMPAIGN_RIGGING_H
#define SIDEPORT_API_CAMPAIGN_RIGGING_H

#include "api/call/card.h"
#include "verify/plan/rig.h"

/* --plan, --checks, --rom-dir and --jobs. Use with board_options and simulation_options. */
extern const struct option_group plan_options;

/* Starts as {0}. */
struct rigging {
    struct card card;
    struct plan *plan;
    struct rig rig;
};

/*
 * From here the command sees to a cancel. `tasks` is what its progress counts. Close the rigging
 * whether or not this succeeds.
 */
bool rigging_open(struct rigging *rigging, struct call *call, const char *tasks);
void rigging_close(struct rigging *rigging);

#endif
