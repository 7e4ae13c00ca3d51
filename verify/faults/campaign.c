#include "verify/faults/faults.h"

#include <inttypes.h>

void campaign_spell_ports(const struct byte_set *ports, struct strbuf *out)
{
    for (unsigned port = byte_set_first(ports), first = port; port < BYTE_VALUES; port++) {
        if (byte_set_has(ports, port))
            strbuf_printf(out, "%s%02X", port == first ? "" : " ", port);
    }
}

void campaign_results_begin(struct campaign_results *results, size_t count, size_t check_count)
{
    *results = (struct campaign_results){.count = count, .check_count = check_count};
    results->kinds = arena_alloc(&results->arena, count, sizeof *results->kinds);
    for (size_t i = 0; i < count; i++)
        results->kinds[i] = CAMPAIGN_NOT_TRIED;
}

/* Equal for behaviours that are alike, and for no others. */
static void spell_key(const struct behaviour *behaviour, size_t check_count, struct strbuf *key)
{
    for (size_t i = 0; i < check_count; i++)
        strbuf_append_char(key, (char)('0' + behaviour->statuses[i]));
    for (size_t i = 0; i < ARRAY_LENGTH(behaviour->write.words); i++)
        strbuf_printf(key, " %" PRIx64 " %" PRIx64, behaviour->write.words[i],
                      behaviour->read.words[i]);
    strbuf_printf(key, " %c%s", behaviour->problem ? '!' : '=',
                  behaviour->problem ? behaviour->problem : behaviour->remark);
}

void campaign_results_record(struct campaign_results *results, size_t variant,
                             const struct behaviour *behaviour)
{
    struct strbuf key = {0};
    spell_key(behaviour, results->check_count, &key);
    if (map_add(&results->known, key.data, results->behaviour_count)) {
        struct arena *arena = &results->arena;
        *ARENA_PUSH(arena, results->behaviours, results->behaviour_count) = (struct behaviour){
            .problem = behaviour->problem ? arena_strdup(arena, behaviour->problem) : NULL,
            .remark = arena_strdup(arena, behaviour->remark),
            .statuses = arena_copy(arena, behaviour->statuses, results->check_count,
                                   sizeof *behaviour->statuses),
            .write = behaviour->write,
            .read = behaviour->read,
        };
    }
    results->kinds[variant] = (uint32_t)map_get(&results->known, key.data);
    strbuf_finish(&key);
}

/* Behaviours were numbered as the threads happened to find them. */
void campaign_results_end(struct campaign_results *results)
{
    struct behaviour *found = results->behaviours;
    struct behaviour *sorted =
        arena_alloc(&results->arena, results->behaviour_count, sizeof *sorted);
    uint32_t *places = arena_alloc(&results->arena, results->behaviour_count, sizeof *places);
    uint32_t placed = 0;
    for (size_t i = 0; i < results->count; i++) {
        uint32_t kind = results->kinds[i];
        if (kind == CAMPAIGN_NOT_TRIED)
            continue;
        if (found[kind].count++ == 0) {
            found[kind].first = i;
            places[kind] = placed++;
        }
        results->kinds[i] = places[kind];
    }
    for (size_t kind = 0; kind < results->behaviour_count; kind++)
        sorted[places[kind]] = found[kind];
    results->behaviours = sorted;
}

void campaign_results_finish(struct campaign_results *results)
{
    map_finish(&results->known);
    arena_finish(&results->arena);
    *results = (struct campaign_results){0};
}

bool campaign_run_baseline(struct campaign *campaign, struct diag *diag)
{
    size_t count = campaign->rig->check_count;
    campaign->baseline = matrix_create(campaign->rig, MATRIX_PLAIN, diag);
    campaign->baseline_statuses = must_alloc(count, sizeof *campaign->baseline_statuses);
    for (size_t i = 0; campaign->baseline && i < count; i++)
        campaign->baseline_statuses[i] = campaign->baseline->rows[0].cells[i].result.status;
    return campaign->baseline != NULL;
}

struct variant campaign_variant(const struct campaign *campaign, size_t index)
{
    struct variant variant = rig_variant(campaign->rig, NULL);
    campaign->describe(campaign->context, index, &variant);
    return variant;
}

struct run {
    struct campaign *campaign;
    size_t stride;
    struct lock *recording;
};

static void try_variant(void *context, size_t task)
{
    struct run *run = context;
    struct campaign *campaign = run->campaign;
    const struct rig *rig = campaign->rig;
    size_t index = campaign->shard + task * run->stride;
    struct specimen specimen;
    bool built = specimen_open(&specimen, rig, campaign_variant(campaign, index));
    enum check_status *statuses = must_alloc(rig->check_count, sizeof *statuses);
    for (size_t i = 0; i < rig->check_count; i++)
        statuses[i] = check_run(&specimen, rig->checks[i], NULL);
    struct behaviour behaviour = {.problem = specimen.problem, .statuses = statuses};
    struct strbuf remark = {0};
    if (built)
        campaign->examine(campaign->context, &specimen, &behaviour, &remark);
    behaviour.remark = strbuf_text(&remark);

    lock_take(run->recording);
    campaign_results_record(&campaign->results, index, &behaviour);
    lock_release(run->recording);
    strbuf_finish(&remark);
    free(statuses);
    specimen_close(&specimen);
}

bool campaign_run(struct campaign *campaign, struct diag *diag)
{
    struct run run = {campaign, campaign->shard_count ? campaign->shard_count : 1, lock_create()};
    size_t tasks = (campaign->count + run.stride - 1 - campaign->shard) / run.stride;
    campaign_results_begin(&campaign->results, campaign->count, campaign->rig->check_count);
    bool whole = parallel_for(&campaign->rig->workers, tasks, try_variant, &run);
    lock_destroy(run.recording);
    campaign_results_end(&campaign->results);
    return (whole && !rig_is_interrupted(campaign->rig)) ||
           diag_fail(diag, "interrupted before every variant of the card had been tried");
}

void campaign_finish(struct campaign *campaign)
{
    campaign_results_finish(&campaign->results);
    free(campaign->baseline_statuses);
    matrix_destroy(campaign->baseline);
}
