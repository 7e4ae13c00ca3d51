#include "verify/diagnose/diagnose.h"

#include "verify/diagnose/patient.h"
#include "verify/diagnose/stages.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

/* A longer search for double faults is made only on request. */
#define MOST_UNASKED_PAIRS 100000

#define FNV_OFFSET UINT64_C(14695981039346656037)
#define FNV_PRIME UINT64_C(1099511628211)

static void add_base(struct diagnosis *diagnosis, const char *revision)
{
    const struct clinic *clinic = &diagnosis->config.clinic;
    const struct netlist *given = clinic->rig->computer.netlist;
    struct diag diag;
    struct netlist *netlist =
        board_build(clinic->rig->board, revision, given->edits, given->edit_count, &diag);
    if (!netlist) {
        *ARENA_PUSH(&diagnosis->arena, diagnosis->skipped, diagnosis->skipped_count) =
            arena_format(&diagnosis->arena, "%s: %s", revision, diag.message);
        return;
    }
    uint32_t index = (uint32_t)diagnosis->base_count;
    struct base *base = ARENA_PUSH(&diagnosis->arena, diagnosis->bases, diagnosis->base_count);
    *base = (struct base){netlist, faults_enumerate(netlist), diagnosis->single_count};
    size_t count = base->faults.count;
    ARENA_PUSH(&diagnosis->arena, diagnosis->singles, diagnosis->single_count)->base = index;
    for (uint32_t i = 0; i < count; i++)
        *ARENA_PUSH(&diagnosis->arena, diagnosis->singles, diagnosis->single_count) =
            (struct candidate){.base = index, .fault_count = 1, .faults = {i}};
    diagnosis->possible_pairs += count * (count - 1) / 2;
}

static void order_by_cost(struct diagnosis *diagnosis)
{
    const struct diagnosis_config *config = &diagnosis->config;
    struct observation *sorted =
        arena_alloc(&diagnosis->arena, config->observation_count, sizeof *sorted);
    for (size_t i = 0; i < config->observation_count; i++) {
        unsigned cost = inspection_cost(&config->clinic, &config->observations[i].inspection);
        size_t at = i;
        for (; at > 0 && inspection_cost(&config->clinic, &sorted[at - 1].inspection) > cost; at--)
            sorted[at] = sorted[at - 1];
        sorted[at] = config->observations[i];
    }
    diagnosis->by_cost = sorted;
}

void diagnosis_destroy(struct diagnosis *diagnosis)
{
    if (!diagnosis)
        return;
    for (size_t i = 0; i < diagnosis->base_count; i++) {
        netlist_destroy(diagnosis->bases[i].netlist);
        fault_list_finish(&diagnosis->bases[i].faults);
    }
    free(diagnosis->pairs);
    free(diagnosis->candidates);
    arena_finish(&diagnosis->arena);
    free(diagnosis);
}

struct variant candidate_variant(const struct diagnosis *diagnosis,
                                 const struct candidate *candidate)
{
    struct variant variant = rig_variant(diagnosis->config.clinic.rig,
                                         diagnosis->bases[candidate->base].netlist->revision);
    for (size_t i = 0; i < candidate->fault_count; i++)
        variant_add(&variant, &candidate_fault(diagnosis, candidate, i)->edit, 1);
    return variant;
}

static bool predicts_less(const struct replay_signal *own, const struct replay_result *sound)
{
    for (size_t i = 0; i < sound->signal_count; i++) {
        const struct replay_signal *other = &sound->signals[i];
        if (strcmp(other->name, own->name) == 0)
            return own->changes < other->changes ||
                   (own->moves && own->compared == 0 && other->compared > 0);
    }
    return false;
}

/*
 * A capture cannot refute a level that is unknown. So a fault is in doubt if it makes changes in
 * the capture unknown, where the sound revision is sure.
 */
static enum fit weigh_capture(struct candidate *candidate, const struct replay *replay,
                              const struct patient *patient)
{
    struct replay_result own = replay_compare(replay, patient->specimen.netlist);
    struct replay_result sound = replay_compare(replay, patient->sound);
    bool in_doubt = false;
    for (size_t i = 0; i < own.signal_count; i++)
        in_doubt |= predicts_less(&own.signals[i], &sound);
    candidate->confirmed += (uint32_t)own.changes;
    replay_result_finish(&own);
    replay_result_finish(&sound);
    return in_doubt ? FIT_MAYBE : FIT_YES;
}

static uint64_t mix(uint64_t hash, const void *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ ((const uint8_t *)bytes)[i]) * FNV_PRIME;
    return hash;
}

/* Nets are numbered as they are met, since their names depend on which end was cut. */
static uint64_t hash_circuit(const struct netlist *netlist)
{
    uint32_t *numbers = must_alloc(netlist->net_count, sizeof *numbers);
    uint32_t met = 0;
    uint64_t hash = FNV_OFFSET;
    for (size_t i = 0; i < netlist->component_count; i++) {
        const struct component *component = &netlist->components[i];
        hash = mix(hash, component->ref, strlen(component->ref) + 1);
        hash = mix(hash, &component->powered, sizeof component->powered);
        for (size_t pin = 0; pin < component->part->pin_count; pin++) {
            const struct net *net = &netlist->nets[component->nets[pin]];
            if (net->is_supply)
                hash = mix(hash, &net->volts, sizeof net->volts);
            uint32_t *number = &numbers[component->nets[pin]];
            if (*number == 0)
                *number = ++met;
            hash = mix(hash, number, sizeof *number);
        }
    }
    free(numbers);
    return hash;
}

static void examine(const struct diagnosis *diagnosis, struct candidate *candidate)
{
    const struct diagnosis_config *config = &diagnosis->config;
    struct patient patient;
    candidate->fit = patient_open(&patient, diagnosis, candidate) ? FIT_YES : FIT_NO;
    for (size_t i = 0; candidate->fit != FIT_NO && i < config->observation_count; i++) {
        const struct observation *observation = &diagnosis->by_cost[i];
        struct byte_set wrong;
        enum fit fit = patient_judge(&patient, observation, &wrong);
        if (fit == FIT_NO && candidate->fault_count == 1 && observation->yes &&
            patient_may_seem_to_pass(&patient, &observation->inspection))
            fit = FIT_UNNOTICED;
        if (fit != FIT_NO && observation->inspection.kind == INSPECTION_CAPTURE)
            fit = weigh_capture(candidate, observation->inspection.replay, &patient);
        if (fit > candidate->fit)
            candidate->fit = fit;
    }
    if (candidate->fit != FIT_NO)
        candidate->circuit = hash_circuit(patient.specimen.netlist);
    patient_close(&patient);
}

static void examine_single(void *context, size_t index)
{
    struct diagnosis *diagnosis = context;
    examine(diagnosis, &diagnosis->singles[index]);
}

static void examine_pair(void *context, size_t index)
{
    struct diagnosis *diagnosis = context;
    examine(diagnosis, &diagnosis->pairs[index]);
}

/* Whether a sound revision or a single fault surely fits. */
static bool is_explained(const struct diagnosis *diagnosis)
{
    for (size_t i = 0; i < diagnosis->single_count; i++) {
        if (diagnosis->singles[i].fit == FIT_YES)
            return true;
    }
    return false;
}

static bool search(struct diagnosis *diagnosis)
{
    const struct workers *workers = &diagnosis->config.clinic.rig->workers;
    if (!parallel_for(workers, diagnosis->single_count, examine_single, diagnosis))
        return false;
    bool unasked = diagnosis->config.pairs == PAIRS_IF_NEEDED;
    diagnosis->sought_pairs =
        unasked ? !is_explained(diagnosis) : diagnosis->config.pairs != PAIRS_NONE;
    return !diagnosis->sought_pairs ||
           (choose_pairs(diagnosis, unasked ? MOST_UNASKED_PAIRS : DIAGNOSIS_MAX_PAIRS) &&
            parallel_for(workers, diagnosis->pair_count, examine_pair, diagnosis));
}

static bool is_needless(const struct diagnosis *diagnosis, const struct candidate *candidate)
{
    const struct candidate *sound = &diagnosis->singles[diagnosis->bases[candidate->base].first];
    if (candidate->fault_count == 2 && (sound[1 + candidate->faults[0]].fit <= candidate->fit ||
                                        sound[1 + candidate->faults[1]].fit <= candidate->fit))
        return true;
    return candidate->fault_count > 0 && sound->fit <= candidate->fit;
}

static void keep_those_that_fit(struct diagnosis *diagnosis, const struct candidate *tried,
                                size_t count)
{
    for (size_t i = 0; i < count; i++) {
        struct candidate candidate = tried[i];
        candidate.needless = is_needless(diagnosis, &candidate);
        if (candidate.fit < (candidate.needless ? FIT_UNNOTICED : FIT_NO))
            *ARRAY_PUSH(diagnosis->candidates, diagnosis->candidate_count) = candidate;
    }
}

static int compare_candidates(const void *left, const void *right)
{
    const struct candidate *a = left;
    const struct candidate *b = right;
    const size_t keys[][2] = {
        {a->fault_count, b->fault_count}, {a->fit, b->fit},   {a->needless, b->needless},
        {b->confirmed, a->confirmed},     {a->base, b->base}, {a->faults[0], b->faults[0]},
        {a->faults[1], b->faults[1]},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(keys); i++) {
        if (keys[i][0] != keys[i][1])
            return keys[i][0] < keys[i][1] ? -1 : 1;
    }
    return 0;
}

/* Gathers candidates that are the same circuit. */
static void group_candidates(struct diagnosis *diagnosis)
{
    struct map known = {0};
    for (size_t i = 0; i < diagnosis->candidate_count; i++) {
        struct candidate *candidate = &diagnosis->candidates[i];
        char key[64];
        snprintf(key, sizeof key, "%" PRIu32 " %" PRIu32 " %" PRIx64, candidate->base,
                 candidate->fault_count, candidate->circuit);
        if (map_add(&known, key, diagnosis->group_count))
            *ARENA_PUSH(&diagnosis->arena, diagnosis->groups, diagnosis->group_count) = i;
        candidate->group = (uint32_t)map_get(&known, key);
    }
    map_finish(&known);
}

static bool conclude(struct diagnosis *diagnosis)
{
    keep_those_that_fit(diagnosis, diagnosis->singles, diagnosis->single_count);
    keep_those_that_fit(diagnosis, diagnosis->pairs, diagnosis->pair_count);
    if (diagnosis->candidate_count == 0)
        return true;
    qsort(diagnosis->candidates, diagnosis->candidate_count, sizeof *diagnosis->candidates,
          compare_candidates);
    group_candidates(diagnosis);
    return choose_next(diagnosis);
}

struct diagnosis *diagnosis_create(const struct diagnosis_config *config, struct diag *diag)
{
    const struct rig *rig = config->clinic.rig;
    struct diagnosis *diagnosis = must_alloc(1, sizeof *diagnosis);
    diagnosis->config = *config;
    order_by_cost(diagnosis);
    const char *own = rig->computer.netlist->revision;
    const struct board_info *info = board_info(rig->board);
    add_base(diagnosis, own);
    for (size_t i = 0; rig->every_revision && i < info->revision_count; i++) {
        if (!own || strcmp(info->revisions[i].name, own) != 0)
            add_base(diagnosis, info->revisions[i].name);
    }
    if (search(diagnosis) && conclude(diagnosis) && !rig_is_interrupted(rig))
        return diagnosis;
    diag_fail(diag, "interrupted before all candidates had been tried");
    diagnosis_destroy(diagnosis);
    return NULL;
}
