/* Gathers candidates that are the same circuit, and says each in a repairer's words. */
#include "verify/diagnose/bench.h"
#include "verify/diagnose/conclude.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#define FNV_OFFSET UINT64_C(14695981039346656037)
#define FNV_PRIME UINT64_C(1099511628211)

struct grouping {
    const struct diagnosis *diagnosis;
    uint64_t *circuits; /* a hash for each candidate */
};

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

static void find_circuit(void *context, size_t index)
{
    struct grouping *grouping = context;
    struct bench bench;
    if (bench_open(&bench, grouping->diagnosis, &grouping->diagnosis->candidates[index]))
        grouping->circuits[index] = hash_circuit(bench.netlist);
    bench_close(&bench);
}

/* On a net of two pins, an opening at either end is one fault: a break in the trace. */
static void describe_fault(const struct netlist *sound, const struct fault *fault,
                           struct strbuf *out)
{
    const struct net *net = fault->kind == FAULT_OPEN ? &sound->nets[fault->nets[0]] : NULL;
    char names[2][PIN_NAME_SIZE];
    if (net && net->pin_count == 2)
        strbuf_printf(out, "the trace from %s to %s is open",
                      netlist_pin_name(sound, net->pins[0], names[0]),
                      netlist_pin_name(sound, net->pins[1], names[1]));
    else if (net)
        strbuf_printf(out, "%s is cut off from %s",
                      netlist_pin_name(sound, fault->pins[0], names[0]), net->name);
    else
        strbuf_append(out, fault->meaning);
    if (fault->kind == FAULT_MISSING)
        strbuf_append(out, " or dead");
}

static void add_wording(const struct diagnosis *diagnosis, const struct candidate *candidate,
                        struct strbuf *text)
{
    struct strbuf words[2] = {{0}};
    for (size_t i = 0; i < candidate->fault_count; i++)
        describe_fault(diagnosis->bases[candidate->base].netlist,
                       candidate_fault(diagnosis, candidate, i), &words[i]);
    /* Two open traces come in either order, by the ends at which they were cut. */
    bool is_said = text->length > 0;
    for (size_t i = 0; i < candidate->fault_count; i++)
        is_said = is_said && strstr(text->data, words[i].data);
    if (!is_said)
        strbuf_printf(text, "%s%s%s%s", text->length ? "; or " : "",
                      words[0].length ? words[0].data : "no fault", words[1].length ? ", and " : "",
                      strbuf_text(&words[1]));
    strbuf_finish(&words[0]);
    strbuf_finish(&words[1]);
}

static void form_groups(struct diagnosis *diagnosis, const uint64_t *circuits)
{
    struct map known = {0};
    struct strbuf *texts = must_alloc(diagnosis->candidate_count, sizeof *texts);
    for (size_t i = 0; i < diagnosis->candidate_count; i++) {
        struct candidate *candidate = &diagnosis->candidates[i];
        char key[64];
        snprintf(key, sizeof key, "%" PRIu32 " %" PRIu32 " %" PRIx64, candidate->base,
                 candidate->fault_count, circuits[i]);
        if (map_add(&known, key, diagnosis->group_count))
            ARRAY_PUSH(diagnosis->groups, diagnosis->group_count)->first = i;
        candidate->group = map_get(&known, key);
        add_wording(diagnosis, candidate, &texts[candidate->group]);
    }
    for (size_t i = 0; i < diagnosis->group_count; i++) {
        diagnosis->groups[i].text = arena_strdup(&diagnosis->arena, strbuf_text(&texts[i]));
        strbuf_finish(&texts[i]);
    }
    free(texts);
    map_finish(&known);
}

bool group_candidates(struct diagnosis *diagnosis)
{
    struct grouping grouping = {diagnosis,
                                must_alloc(diagnosis->candidate_count, sizeof(uint64_t))};
    bool finished = parallel_for(&diagnosis->config.workers, diagnosis->candidate_count,
                                 find_circuit, &grouping);
    if (finished)
        form_groups(diagnosis, grouping.circuits);
    free(grouping.circuits);
    return finished;
}
