/* The card, the plan and the rig of a command that runs checks, as its options give them. */
#ifndef SIDEPORT_API_CAMPAIGN_RIGGING_H
#define SIDEPORT_API_CAMPAIGN_RIGGING_H

#include "api/call/card.h"
#include "verify/plan/rig.h"

/* --plan, --checks, --rom-dir and --jobs. Use with board_options and simulation_options. */
extern const struct option_group plan_options;

/*
 * Opens the call's card and plan. From here the command sees to a cancel. `tasks` is what its
 * progress counts. The rig lasts as long as the call; NULL on failure.
 */
struct rig *rigging_open(struct call *call, const char *tasks);

#endif
