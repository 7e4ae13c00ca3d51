/*
 * Tries many variants of one board against a plan's checks, on threads.
 *
 *     struct campaign campaign = {.board = board, .plan = plan, .checks = ..., .computer = config,
 *                                 .count = n, .describe = describe, .context = ...};
 *     struct campaign_results results = {0};
 *     if (campaign_run(&campaign, &results))
 *         ... campaign_behaviour(&results, i)->statuses[k] ...
 *     campaign_results_finish(&results);
 *
 * Variants that behave alike share one behaviour, so each costs four bytes. The results are the
 * same at any number of jobs. A variant that cannot be built, stalls or oscillates is a result.
 */
#ifndef SIDEPORT_VERIFY_FAULTS_CAMPAIGN_H
#define SIDEPORT_VERIFY_FAULTS_CAMPAIGN_H

#include "base/core/map.h"
#include "os/threads/parallel.h"
#include "verify/common/byte_set.h"
#include "verify/plan/check.h"

/* A revision with edits. Starts as {0}, and borrows its texts. */
struct variant {
    const char *revision; /* NULL: the board's default */
    const char **edits;
    size_t edit_count;
};

void variant_add(struct variant *variant, const char *const *edits, size_t count);
void variant_finish(struct variant *variant);

/* What one variant did. */
struct behaviour {
    const char *problem; /* why it could not be built, and then no check has run; else NULL */
    const char *remark;  /* from `examine`; "" without */
    const enum check_status *statuses; /* one for each of the campaign's checks */
    struct byte_set write, read; /* as in verify/ports/ports.h; empty without `surveys_ports` */
    size_t first;                /* the first variant that behaves so */
    size_t count;                /* how many do */
};

struct campaign {
    const struct board *board;
    const struct plan *plan;
    const size_t *checks; /* indices into the plan */
    size_t check_count;
    struct computer_config computer; /* all but the netlist and the program */
    bool surveys_ports;
    struct workers workers;

    /* Both functions are called on any thread, and must depend on their arguments alone. */
    size_t count;
    void (*describe)(void *context, size_t index, struct variant *variant);
    /* May be NULL. Called after the checks, to add any other observation as `remark`. */
    void (*examine)(void *context, size_t index, const struct computer_config *computer,
                    const struct behaviour *so_far, struct strbuf *remark);
    void *context;

    /* Only variants whose index leaves this remainder are tried. 0 shards means all. */
    size_t shard, shard_count;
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

/* False if it was interrupted; the results are then only fit to be finished. */
bool campaign_run(const struct campaign *campaign, struct campaign_results *results);
void campaign_results_finish(struct campaign_results *results);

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

#endif
