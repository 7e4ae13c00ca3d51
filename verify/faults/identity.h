/* What makes two campaigns the same, so that their shards may be merged. */
#ifndef SIDEPORT_VERIFY_FAULTS_IDENTITY_H
#define SIDEPORT_VERIFY_FAULTS_IDENTITY_H

#include "base/formats/json.h"
#include "verify/faults/campaign.h"

/*
 * A new object of texts, such as {"plan": "9f3a01c2"}, that differ whenever the results might. The
 * baseline must have run. `origin` is as in verify/faults/shard.h.
 */
cJSON *campaign_identity(const struct campaign *campaign, const struct query *origin);

#endif
