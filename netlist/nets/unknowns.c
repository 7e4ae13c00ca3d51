#include "netlist/nets/unknowns.h"

#include "base/core/memory.h"
#include "base/text/name_list.h"
#include "netlist/nets/influence.h"

enum {
    LAST_BIT = 63,
    MOST_NAMED = 8,
};

/* How far from an unknown chip's pins its influence is followed. Each includes those before it. */
enum extent {
    EXTENT_PINS,
    EXTENT_DISCRETES,
    EXTENT_CHIPS,
    EXTENT_BUS,
    EXTENT_COUNT,
};

struct unknowns {
    const struct netlist *netlist;
    unknown_set *bits;               /* by component */
    unknown_set *nets[EXTENT_COUNT]; /* by net */
};

/* One spreading of influence over the nets. */
struct spread {
    const struct netlist *netlist;
    const bool *settled; /* by net: something known decides its level at all times */
    enum extent extent;
    unknown_set *nets;
    uint32_t *pending;
    size_t pending_count;
};

bool part_is_unknown_chip(const struct part *part)
{
    return part->kind == PART_OPAQUE && !part_is_header(part);
}

static bool always_drives(const struct netlist *netlist, struct pin_ref pin)
{
    const struct component *chip = &netlist->components[pin.component];
    const struct logic_output *output = pin_output(netlist, pin);
    if (!chip->powered)
        return false;
    if (!output)
        return chip->part->kind == PART_OSCILLATOR && netlist_pin(netlist, pin)->role == PIN_OUTPUT;
    return !output->open_collector &&
           (!output->enable.length ||
            expr_eval(&output->enable, chip_tied_signals(netlist, chip)) == LEVEL_1);
}

static bool belongs_to_host(const struct net *net)
{
    return net->is_supply || net->lines & ~(LINES_DATA | LINES_SHARED);
}

static bool *find_settled_nets(const struct netlist *netlist)
{
    bool *settled = must_alloc(netlist->net_count + 1, sizeof *settled);
    for (size_t i = 0; i < netlist->net_count; i++) {
        const struct net *net = &netlist->nets[i];
        settled[i] = belongs_to_host(net);
        for (size_t pin = 0; !settled[i] && pin < net->pin_count; pin++)
            settled[i] = always_drives(netlist, net->pins[pin]);
    }
    return settled;
}

static void reach(struct spread *spread, uint32_t net, unknown_set chips)
{
    if (!(chips & ~spread->nets[net]))
        return;
    spread->nets[net] |= chips;
    *ARRAY_PUSH(spread->pending, spread->pending_count) = net;
}

static bool output_hears(const struct logic *logic, const struct logic_output *output, uint32_t pin)
{
    for (uint64_t rest = logic_behind_output(logic, output); rest; rest &= rest - 1) {
        if (logic->signals[lowest_bit(rest)].pin == (int)pin)
            return true;
    }
    return false;
}

static void cross_part(struct spread *spread, struct pin_ref pin, unknown_set chips)
{
    const struct component *component = &spread->netlist->components[pin.component];
    const struct part *part = component->part;
    for (size_t i = 0; part_conducts(part) && i < part->pin_count; i++) {
        if (!spread->settled[component->nets[i]])
            reach(spread, component->nets[i], chips);
    }
    if (spread->extent < EXTENT_CHIPS || !component->powered)
        return;
    for (size_t i = 0; i < part->logic.output_count; i++) {
        uint32_t net = component->nets[part->logic.outputs[i].pin];
        if (chips & ~spread->nets[net] && !belongs_to_host(&spread->netlist->nets[net]) &&
            output_hears(&part->logic, &part->logic.outputs[i], pin.pin))
            reach(spread, net, chips);
    }
}

static unknown_set *spread_from(const struct unknowns *unknowns, const bool *settled,
                                enum extent extent)
{
    const struct netlist *netlist = unknowns->netlist;
    struct spread spread = {.netlist = netlist,
                            .settled = settled,
                            .extent = extent,
                            .nets = must_alloc(netlist->net_count + 1, sizeof *spread.nets)};
    for (uint32_t net = 0; net < netlist->net_count; net++) {
        for (size_t i = 0; !settled[net] && i < netlist->nets[net].pin_count; i++)
            reach(&spread, net, unknowns->bits[netlist->nets[net].pins[i].component]);
    }
    while (extent > EXTENT_PINS && spread.pending_count) {
        uint32_t from = spread.pending[--spread.pending_count];
        const struct net *net = &netlist->nets[from];
        for (size_t i = 0; (!net->lines || extent == EXTENT_BUS) && i < net->pin_count; i++)
            cross_part(&spread, net->pins[i], spread.nets[from]);
    }
    free(spread.pending);
    return spread.nets;
}

struct unknowns *unknowns_find(const struct netlist *netlist)
{
    unknown_set *bits = must_alloc(netlist->component_count + 1, sizeof *bits);
    unsigned count = 0;
    for (size_t i = 0; i < netlist->component_count; i++) {
        if (!part_is_unknown_chip(netlist->components[i].part))
            continue;
        bits[i] = BIT(count < LAST_BIT ? count : LAST_BIT);
        count++;
    }
    if (!count) {
        free(bits);
        return NULL;
    }
    struct unknowns *unknowns = must_alloc(1, sizeof *unknowns);
    *unknowns = (struct unknowns){.netlist = netlist, .bits = bits};
    bool *settled = find_settled_nets(netlist);
    for (enum extent extent = 0; extent < EXTENT_COUNT; extent++)
        unknowns->nets[extent] = spread_from(unknowns, settled, extent);
    free(settled);
    return unknowns;
}

void unknowns_destroy(struct unknowns *unknowns)
{
    if (!unknowns)
        return;
    for (enum extent extent = 0; extent < EXTENT_COUNT; extent++)
        free(unknowns->nets[extent]);
    free(unknowns->bits);
    free(unknowns);
}

unknown_set unknowns_of_chip(const struct unknowns *unknowns, uint32_t component)
{
    return unknowns ? unknowns->bits[component] : 0;
}

static unknown_set within(const struct unknowns *unknowns, enum extent extent, uint32_t net)
{
    return unknowns && net != NO_INDEX ? unknowns->nets[extent][net] : 0;
}

unknown_set unknowns_on(const struct unknowns *unknowns, uint32_t net)
{
    return within(unknowns, EXTENT_PINS, net);
}

unknown_set unknowns_driving(const struct unknowns *unknowns, uint32_t net)
{
    return within(unknowns, EXTENT_DISCRETES, net);
}

unknown_set unknowns_behind(const struct unknowns *unknowns, uint32_t net)
{
    return within(unknowns, EXTENT_CHIPS, net);
}

unknown_set unknowns_behind_bus(const struct unknowns *unknowns, uint32_t net)
{
    return within(unknowns, EXTENT_BUS, net);
}

unknown_set unknowns_behind_lines(const struct unknowns *unknowns, uint64_t lines)
{
    unknown_set chips = 0;
    for (uint32_t net = 0; unknowns && net < unknowns->netlist->net_count; net++) {
        if (unknowns->netlist->nets[net].lines & lines)
            chips |= unknowns_behind(unknowns, net);
    }
    return chips;
}

unknown_set unknowns_heard(const struct unknowns *unknowns)
{
    unknown_set chips = 0;
    for (uint32_t i = 0; unknowns && i < unknowns->netlist->net_count; i++) {
        const struct net *net = &unknowns->netlist->nets[i];
        for (size_t pin = 0; !net->lines && pin < net->pin_count; pin++) {
            if (pin_is_heard(unknowns->netlist, net->pins[pin]))
                chips |= unknowns_driving(unknowns, i);
        }
    }
    return chips;
}

char *unknowns_name(const struct unknowns *unknowns, unknown_set chips)
{
    struct name_list list = {.most = MOST_NAMED};
    for (uint32_t i = 0; unknowns && i < unknowns->netlist->component_count; i++) {
        const struct component *chip = &unknowns->netlist->components[i];
        if (!(unknowns->bits[i] & chips))
            continue;
        char *name = must_format("%s (%s)", chip->ref, chip->part->type);
        name_list_add(&list, name);
        free(name);
    }
    return name_list_take(&list);
}
