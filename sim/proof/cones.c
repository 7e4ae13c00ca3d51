#include "sim/proof/proof.h"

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

static void mark_loops(struct cones *cones, const struct sim *sim)
{
    size_t count = 0;
    const struct sim_storage *storage = sim_storage(sim, &count);
    for (size_t i = 0; i < count; i++) {
        uint32_t net = storage_loop_net(cones->netlist, &storage[i]);
        struct influence *way = net == NO_INDEX ? NULL : cones->influences.first_into[net];
        for (; way; way = way->next_into)
            way->stored |= way->output != NULL;
    }
}

static uint64_t own_sources(const struct netlist *netlist, const struct net *net)
{
    for (size_t i = 0; !net->lines && i < net->pin_count; i++) {
        if (netlist->components[net->pins[i].component].part->kind == PART_OSCILLATOR &&
            pin_drive(netlist, net->pins[i]) == DRIVE_ALWAYS)
            return CONE_OSCILLATOR;
    }
    return net->lines;
}

static bool is_direct(const void *netlist, const struct influence *influence)
{
    return !influence->stored && influence_stays_on_card(netlist, influence);
}

void cones_init(struct cones *cones, const struct sim *sim)
{
    const struct netlist *netlist = sim_netlist(sim);
    const struct influences *all = &cones->influences;
    *cones = (struct cones){.netlist = netlist,
                            .unknowns = sim_unknowns(sim),
                            .nets = must_alloc(netlist->net_count + 1, sizeof *cones->nets)};
    influences_init(&cones->influences, netlist);
    mark_loops(cones, sim);

    uint64_t *sources = must_alloc(netlist->net_count + 1, sizeof *sources);
    for (size_t net = 0; net < netlist->net_count; net++)
        sources[net] = own_sources(netlist, &netlist->nets[net]);
    influences_spread(all, sources, is_direct, netlist);
    for (size_t net = 0; net < netlist->net_count; net++)
        cones->nets[net].direct = sources[net];
    for (size_t i = 0; i < all->count; i++) {
        if (all->items[i].stored && influence_stays_on_card(netlist, &all->items[i]))
            sources[all->items[i].to] |= CONE_STORAGE;
    }
    influences_spread(all, sources, influence_stays_on_card, netlist);
    for (size_t net = 0; net < netlist->net_count; net++)
        cones->nets[net].any = sources[net];
    free(sources);
}

void cones_finish(struct cones *cones)
{
    free(cones->nets);
    influences_finish(&cones->influences);
    *cones = (struct cones){0};
}
