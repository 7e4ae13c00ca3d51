/*
 * One machine's share of a campaign, as JSON, and the merging of all shares.
 *
 * Shards merge only if they are of the same campaign. Their `origin` counts for that: the question,
 * and those options of the board's that the rig does not show, such as another card on the bus.
 * The baseline counts too, and must have run.
 */
#ifndef SIDEPORT_VERIFY_FAULTS_SHARD_H
#define SIDEPORT_VERIFY_FAULTS_SHARD_H

#include "base/formats/json.h"
#include "verify/faults/campaign.h"

#define SHARD_FORMAT "sideport-shard/1"
#define SHARD_MAX_COUNT 100000

/* Reads "I/N", where I is from 1 to N, into the campaign's `shard` and `shard_count`. */
bool shard_parse(const char *text, struct campaign *campaign, struct diag *diag);

/* Fills an empty object. */
void shard_to_json(const struct campaign *campaign, const struct query *origin, cJSON *object);

/*
 * Gives what campaign_run() would have, without shards. Fails if a shard is missing, repeated,
 * damaged or of another campaign.
 */
bool shard_merge(struct campaign *campaign, const struct query *origin, const char *const *paths,
                 size_t path_count, struct diag *diag);

#endif
