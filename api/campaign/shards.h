/* A campaign as a whole, as one shard of many, or merged from them. */
#ifndef SIDEPORT_API_CAMPAIGN_SHARDS_H
#define SIDEPORT_API_CAMPAIGN_SHARDS_H

#include "api/call/command.h"
#include "verify/faults/campaign.h"

/* --shard, --output and --merge, which takes the operands after the board. */
extern const struct option_group shard_options;

/*
 * After its baseline: runs the campaign, or merges its shards. Under --shard it runs and writes
 * that share, and the command has no more to do.
 */
bool shards_obtain(struct campaign *campaign, struct call *call);

#endif
