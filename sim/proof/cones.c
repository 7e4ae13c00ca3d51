#include "sim/proof/cones.h"

#include "base/core/memory.h"

#include <string.h>

const struct logic_bit *storage_bit(const struct netlist *netlist,
                                    const struct sim_storage *storage)
{
    const struct logic *logic = &netlist->components[storage->component].part->logic;
    for (size_t i = 0; i < logic->bit_count; i++) {
        if (strcmp(logic->signals[logic->bits[i].signal].name, storage->name) == 0)
            return &logic->bits[i];
    }
    return NULL;
}

uint32_t storage_loop_net(const struct netlist *netlist, const struct sim_storage *storage)
{
    const struct component *component = &netlist->components[storage->component];
    int pin = storage_bit(netlist, storage) ? -1 : part_find_pin(component->part, storage->name);
    return pin < 0 ? NO_INDEX : component->nets[pin];
}

/* The data inputs of a memory that the signals read. */
static uint64_t behind_memory(const struct logic *logic, uint64_t cone)
{
    const struct logic_memory *memory = logic->memory;
    uint64_t inputs = 0;
    for (unsigned i = 0; memory && memory->write.length && i < memory->word_bits; i++)
        inputs |= BIT(memory->data_in[i]);
    return inputs & cone;
}

static struct cone through_storage(struct cone cone)
{
    return (struct cone){.any = cone.any | CONE_STORAGE};
}

struct cone cone_of_signals(const struct cones *cones, uint32_t component, uint64_t signals)
{
    const struct component *chip = &cones->netlist->components[component];
    const struct logic *logic = &chip->part->logic;
    uint64_t direct = logic_cone(logic, signals);
    uint64_t stored = logic_behind_bits(logic, signals);
    struct cone cone = {0};
    for (uint64_t rest = direct | stored; rest; rest &= rest - 1) {
        int pin = logic->signals[lowest_bit(rest)].pin;
        if (pin >= 0 && direct & BIT(lowest_bit(rest)))
            cone_join(&cone, cones->nets[chip->nets[pin]]);
        if (pin >= 0 && stored & BIT(lowest_bit(rest)))
            cone_join(&cone, through_storage(cones->nets[chip->nets[pin]]));
    }
    return cone;
}

unknown_set unknowns_behind_signals(const struct cones *cones, uint32_t component, uint64_t signals)
{
    const struct component *chip = &cones->netlist->components[component];
    unknown_set chips = 0;
    for (uint64_t rest = logic_cone(&chip->part->logic, signals); rest; rest &= rest - 1) {
        int pin = chip->part->logic.signals[lowest_bit(rest)].pin;
        chips |= pin < 0 ? 0 : unknowns_behind(cones->unknowns, chip->nets[pin]);
    }
    return chips;
}

static struct influence *add_influence(struct cones *cones, uint32_t component, unsigned input,
                                       unsigned output)
{
    const uint32_t *nets = cones->netlist->components[component].nets;
    struct influence *influence = ARRAY_PUSH(cones->influences, cones->influence_count);
    *influence = (struct influence){.from = nets[input],
                                    .to = nets[output],
                                    .input = {component, input},
                                    .output_pin = {component, output}};
    return influence;
}

static void add_output(struct cones *cones, uint32_t component, const struct logic_output *output,
                       const bool *closes_loop)
{
    const struct logic *logic = &cones->netlist->components[component].part->logic;
    uint64_t support = output->function.support | output->enable.support;
    uint64_t direct = logic_cone(logic, support);
    uint64_t remembered = behind_memory(logic, direct);
    const uint64_t signals[] = {direct & ~remembered,
                                logic_behind_bits(logic, support) | remembered};
    for (size_t stored = 0; stored < ARRAY_LENGTH(signals); stored++) {
        for (uint64_t rest = signals[stored]; rest; rest &= rest - 1) {
            int pin = logic->signals[lowest_bit(rest)].pin;
            if (pin < 0)
                continue;
            struct influence *influence =
                add_influence(cones, component, (unsigned)pin, output->pin);
            influence->output = output;
            influence->signal = lowest_bit(rest);
            influence->stored = stored || closes_loop[influence->to];
        }
    }
}

static void add_component(struct cones *cones, uint32_t index, const bool *closes_loop)
{
    const struct component *component = &cones->netlist->components[index];
    const struct part *part = component->part;
    if (!component->powered)
        return;
    for (size_t i = 0; part->kind == PART_LOGIC && i < part->logic.output_count; i++)
        add_output(cones, index, &part->logic.outputs[i], closes_loop);
    for (unsigned pin = 0; pin < part->pin_count; pin++) {
        const struct net *net = &cones->netlist->nets[component->nets[pin]];
        if (part->kind == PART_OSCILLATOR && part->pins[pin].role == PIN_OUTPUT && !net->lines)
            cones->nets[component->nets[pin]] = (struct cone){CONE_OSCILLATOR, CONE_OSCILLATOR};
        for (unsigned other = 0; part_conducts(part) && other < part->pin_count; other++) {
            if (other != pin && !net->is_supply)
                add_influence(cones, index, pin, other);
        }
    }
}

/* A stable counting sort by either end. Returns where each net's share starts. */
static size_t *sort_influences(struct cones *cones, bool by_source)
{
    size_t net_count = cones->netlist->net_count;
    size_t *first = must_alloc(net_count + 2, sizeof *first);
    struct influence *sorted = must_alloc(cones->influence_count + 1, sizeof *sorted);
    const struct influence *all = cones->influences;
    for (size_t i = 0; i < cones->influence_count; i++)
        first[(by_source ? all[i].from : all[i].to) + 2]++;
    for (size_t net = 2; net < net_count + 2; net++)
        first[net] += first[net - 1];
    for (size_t i = 0; i < cones->influence_count; i++)
        sorted[first[(by_source ? all[i].from : all[i].to) + 1]++] = all[i];
    free(cones->influences);
    cones->influences = sorted;
    return first;
}

static void propagate(struct cones *cones)
{
    const struct netlist *netlist = cones->netlist;
    size_t *first_from = sort_influences(cones, true);
    uint32_t *pending = NULL;
    size_t pending_count = 0;
    for (uint32_t net = 0; net < netlist->net_count; net++)
        *ARRAY_PUSH(pending, pending_count) = net;
    while (pending_count) {
        uint32_t from = pending[--pending_count];
        for (size_t i = first_from[from]; i < first_from[from + 1]; i++) {
            const struct influence *influence = &cones->influences[i];
            if (netlist->nets[influence->to].lines || netlist->nets[influence->to].is_supply)
                continue;
            struct cone *to = &cones->nets[influence->to];
            struct cone before = *to;
            cone_join(to,
                      influence->stored ? through_storage(cones->nets[from]) : cones->nets[from]);
            if (to->any != before.any || to->direct != before.direct)
                *ARRAY_PUSH(pending, pending_count) = influence->to;
        }
    }
    free(pending);
    free(first_from);
}

void cones_init(struct cones *cones, const struct sim *sim)
{
    const struct netlist *netlist = sim_netlist(sim);
    *cones = (struct cones){.netlist = netlist,
                            .unknowns = sim_unknowns(sim),
                            .nets = must_alloc(netlist->net_count + 1, sizeof *cones->nets)};
    for (size_t net = 0; net < netlist->net_count; net++)
        cones->nets[net] = (struct cone){netlist->nets[net].lines, netlist->nets[net].lines};

    bool *closes_loop = must_alloc(netlist->net_count + 1, sizeof *closes_loop);
    size_t storage_count = 0;
    const struct sim_storage *storage = sim_storage(sim, &storage_count);
    for (size_t i = 0; i < storage_count; i++) {
        uint32_t net = storage_loop_net(netlist, &storage[i]);
        if (net != NO_INDEX)
            closes_loop[net] = true;
    }
    for (uint32_t i = 0; i < netlist->component_count; i++)
        add_component(cones, i, closes_loop);
    free(closes_loop);

    propagate(cones);
    cones->first_into = sort_influences(cones, false);
}

void cones_finish(struct cones *cones)
{
    free(cones->nets);
    free(cones->influences);
    free(cones->first_into);
    *cones = (struct cones){0};
}
