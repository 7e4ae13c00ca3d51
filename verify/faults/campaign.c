#include "verify/faults/campaign.h"

#include "os/threads/lock.h"
#include "verify/ports/ports.h"

#include <inttypes.h>

void variant_add(struct variant *variant, const char *const *edits, size_t count)
{
    for (size_t i = 0; i < count; i++)
        *ARRAY_PUSH(variant->edits, variant->edit_count) = edits[i];
}

void variant_finish(struct variant *variant)
{
    free((void *)variant->edits);
    *variant = (struct variant){0};
}

void campaign_spell_ports(const struct byte_set *ports, struct strbuf *out)
{
    for (unsigned port = byte_set_first(ports), first = port; port < BYTE_VALUES; port++) {
        if (byte_set_has(ports, port))
            strbuf_printf(out, "%s%02X", port == first ? "" : " ", port);
    }
}

void campaign_results_begin(struct campaign_results *results, size_t count, size_t check_count)
{
    *results = (struct campaign_results){
        .count = count,
        .check_count = check_count,
        .kinds = must_alloc(count, sizeof *results->kinds),
    };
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
        *ARRAY_PUSH(results->behaviours, results->behaviour_count) = (struct behaviour){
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
    struct behaviour *sorted = must_alloc(results->behaviour_count, sizeof *sorted);
    uint32_t *places = must_alloc(results->behaviour_count, sizeof *places);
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
    free(found);
    free(places);
    map_finish(&results->known);
}

void campaign_results_finish(struct campaign_results *results)
{
    free(results->kinds);
    free(results->behaviours);
    map_finish(&results->known);
    arena_finish(&results->arena);
    *results = (struct campaign_results){0};
}

struct run {
    const struct campaign *campaign;
    struct campaign_results *results;
    size_t stride;
    struct lock *recording;
};

/* A board that plugs into nothing answers at no port. */
static void survey_ports(const struct computer_config *computer, struct behaviour *behaviour)
{
    struct diag no_connector;
    struct ports_report *report =
        ports_survey(&(struct ports_config){.computer = *computer}, &no_connector);
    if (report) {
        behaviour->write = report->write;
        behaviour->read = report->read;
    }
    ports_report_destroy(report);
}

static void try_variant(void *context, size_t task)
{
    struct run *run = context;
    const struct campaign *campaign = run->campaign;
    size_t index = campaign->shard + task * run->stride;
    struct variant variant = {0};
    campaign->describe(campaign->context, index, &variant);
    struct diag diag;
    struct netlist *netlist =
        board_build(campaign->board, variant.revision, variant.edits, variant.edit_count, &diag);

    struct check_setup setup = {.computer = campaign->computer};
    setup.computer.netlist = netlist;
    enum check_status *statuses = must_alloc(campaign->check_count, sizeof *statuses);
    for (size_t i = 0; i < campaign->check_count; i++)
        statuses[i] =
            netlist ? check_run(campaign->plan, campaign->checks[i], &setup, NULL) : CHECK_NOT_RUN;
    struct behaviour behaviour = {.problem = netlist ? NULL : diag.message, .statuses = statuses};
    struct strbuf remark = {0};
    if (netlist && campaign->surveys_ports)
        survey_ports(&setup.computer, &behaviour);
    if (netlist && campaign->examine)
        campaign->examine(campaign->context, index, &setup.computer, &behaviour, &remark);
    behaviour.remark = strbuf_text(&remark);

    lock_take(run->recording);
    campaign_results_record(run->results, index, &behaviour);
    lock_release(run->recording);
    strbuf_finish(&remark);
    free(statuses);
    netlist_destroy(netlist);
    variant_finish(&variant);
}

bool campaign_run(const struct campaign *campaign, struct campaign_results *results)
{
    struct run run = {.campaign = campaign,
                      .results = results,
                      .stride = campaign->shard_count ? campaign->shard_count : 1};
    size_t tasks = (campaign->count + run.stride - 1 - campaign->shard) / run.stride;
    campaign_results_begin(results, campaign->count, campaign->check_count);
    run.recording = lock_create();
    bool whole = parallel_for(&campaign->workers, tasks, try_variant, &run);
    lock_destroy(run.recording);
    campaign_results_end(results);
    return whole;
}
