/*
 * Tries many variants of a rig's card, on threads, beside that card itself: the baseline.
 *
 *     struct campaign campaign = {.rig = rig, .count = n, .describe = describe, .context = ...};
 *     if (campaign_run_baseline(&campaign, diag) && campaign_run(&campaign, diag))
 *         ... campaign_behaviour(&campaign.results, i)->statuses[k] ...
 *     campaign_finish(&campaign);
 *
 * Variants that behave alike share one behaviour, so each costs four bytes. The results are the
 * same at any number of jobs. A variant that cannot be built, stalls or oscillates is a result.
 */
#ifndef SIDEPORT_VERIFY_FAULTS_CAMPAIGN_H
#define SIDEPORT_VERIFY_FAULTS_CAMPAIGN_H

#include "base/core/map.h"
#include "verify/common/byte_set.h"
#include "verify/plan/matrix.h"

/* What one variant did. */
struct behaviour {
    const char *problem; /* why it could not be built, and then no check has run; else NULL */
    const char *remark;  /* from `examine`; "" without */
    const enum check_status *statuses; /* one for each column of the rig */
    struct byte_set write, read; /* as in verify/ports/ports.h; empty unless `examine` fills them */
    size_t first;                /* the first variant that behaves so */
    size_t count;                /* how many do */
};

#define CAMPAIGN_NOT_TRIED UINT32_MAX

/* Starts as {0}. */
struct campaign_results {
    size_t count, check_count;
    uint32_t *kinds;              /* for each variant, an index into `behaviours` */
    struct behaviour *behaviours; /* in order of `first` */
    size_t behaviour_count;
    struct map known;
    struct arena arena;
};

struct campaign {
    const struct rig *rig;
    size_t count;
    /* Both are called on any thread, and must depend on their arguments alone. */
    void (*describe)(const void *context, size_t index, struct variant *variant); /* adds edits */
    /* After the checks of a variant that can be built: adds ports, or a remark. */
    void (*examine)(const void *context, struct specimen *specimen, struct behaviour *behaviour,
                    struct strbuf *remark);
    const void *context;
    /* Only variants whose index leaves this remainder are tried. 0 shards means all. */
    size_t shard, shard_count;

    struct matrix *baseline;              /* of one row */
    enum check_status *baseline_statuses; /* one for each column */
    struct campaign_results results;
};

/* Each fails only if it is interrupted. */
bool campaign_run_baseline(struct campaign *campaign, struct diag *diag);
bool campaign_run(struct campaign *campaign, struct diag *diag);
void campaign_finish(struct campaign *campaign); /* accepts a zeroed one */

/* The card as the user described it, with that variant's edits. */
struct variant campaign_variant(const struct campaign *campaign, size_t index);

static inline const struct behaviour *campaign_behaviour(const struct campaign_results *results,
                                                         size_t variant)
{
    return &results->behaviours[results->kinds[variant]];
}

/* Appends every member, for programs to read: "1E 1F 3E". */
void campaign_spell_ports(const struct byte_set *ports, struct strbuf *out);

/* Results can also be put together by hand: begin, record each variant once, and end. */
void campaign_results_begin(struct campaign_results *results, size_t count, size_t check_count);
void campaign_results_record(struct campaign_results *results, size_t variant,
                             const struct behaviour *behaviour);
void campaign_results_end(struct campaign_results *results);
void campaign_results_finish(struct campaign_results *results);

#endif
