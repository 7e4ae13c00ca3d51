/*
 * What the commands that run a plan's checks share: the plan, the workers, and shards.
 */
#ifndef SIDEPORT_API_CAMPAIGN_CAMPAIGN_H
#define SIDEPORT_API_CAMPAIGN_CAMPAIGN_H

#include "api/call/call.h"
#include "verify/faults/faults.h"

/* ---- rigging.c
 * The card, the plan and the rig of a command that runs checks, as its options give them. */

/* --plan, --checks, --rom-dir and --jobs. Use with board_options and simulation_options. */
extern const struct option_group plan_options;

/*
 * Opens the call's card and plan. From here the command sees to a cancel. `tasks` is what its
 * progress counts. The rig lasts as long as the call; NULL on failure.
 */
struct rig *rigging_open(struct call *call, const char *tasks);
/* Only the plan, by --plan, once the card is open. */
bool rigging_open_plan(struct call *call);

/* ---- shards.c: A campaign as a whole, as one shard of many, or merged from them. */

/* --shard, --output and --merge, which takes the operands after the board. */
extern const struct option_group shard_options;

/* Whether it is to merge shards, of which one is of the first edition. rigging_open asks. */
bool shards_need_first_edition(const struct call *call);

/*
 * After its baseline: runs the campaign, or merges its shards. Under --shard it runs and writes
 * that share, and the command has no more to do.
 */
bool shards_obtain(struct campaign *campaign, struct call *call);

#endif
