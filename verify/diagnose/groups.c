/* Gathers candidates that are the same circuit. */
#include "base/core/map.h"
#include "verify/diagnose/stages.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#define FNV_OFFSET UINT64_C(14695981039346656037)
#define FNV_PRIME UINT64_C(1099511628211)

static uint64_t mix(uint64_t hash, const void *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ ((const uint8_t *)bytes)[i]) * FNV_PRIME;
    return hash;
}

/* Nets are numbered as they are met, since their names depend on which end was cut. */
uint64_t hash_circuit(const struct netlist *netlist)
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

void group_candidates(struct diagnosis *diagnosis)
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
