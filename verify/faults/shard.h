/*
 * One machine's share of a campaign, as JSON, and the merging of all shares.
 *
 * A shard holds an identity: an object of texts, such as {"plan": "9f3a01c2"}, that its maker
 * chooses so that they differ whenever the results might. Shards merge only under the same
 * identity.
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
void shard_to_json(const struct campaign *campaign, const struct campaign_results *results,
                   const cJSON *identity, cJSON *object);

/*
 * Gives what campaign_run() would have, without shards. Fails if a shard is missing, repeated,
 * damaged or of another identity. Finish the results either way.
 */
bool shard_merge(const struct campaign *campaign, const cJSON *identity, const char *const *paths,
                 size_t path_count, struct campaign_results *results, struct diag *diag);

#endif
