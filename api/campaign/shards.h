/* A campaign as a whole, as one shard of many, or merged from them. */
#ifndef SIDEPORT_API_CAMPAIGN_SHARDS_H
#define SIDEPORT_API_CAMPAIGN_SHARDS_H

#include "api/campaign/baseline.h"

/* --shard, --output and --merge, which takes the operands after the board. */
extern const struct option_group shard_options;

/*
 * Runs the campaign or merges its shards. Under --shard it runs and writes that share, and the
 * command has no more to do. Finish the results either way.
 */
bool shards_obtain(struct campaign_job *job, const struct baseline *baseline, struct call *call,
                   struct campaign_results *results);

#endif
