#include "verify/figures/probes.h"

#include "netlist/nets/influence.h"

enum {
    MOST_OUTPUTS_OF_A_CHIP = 4
};

void probes_suggested(struct probe_list *list, const struct netlist *netlist)
{
    for (size_t i = 0; i < netlist->probe_count && list->count < MOST_PROBES; i++) {
        struct diag not_fitted;
        struct trace_probe *probe = &list->probes[list->count];
        probe->name = netlist->probes[i];
        list->count += netlist_find_point(netlist, probe->name, &probe->point, &not_fitted);
    }
}

struct chooser {
    struct probe_list *list;
    const struct netlist *netlist;
    const ps_t *moved_at;
};

/* Keeps the list in order of time. Returns whether the pin's net moves and was not yet shown. */
static bool offer(const struct chooser *chooser, struct pin_ref pin)
{
    struct probe_list *list = chooser->list;
    uint32_t net = netlist_net_of(chooser->netlist, pin);
    if (chooser->moved_at[net] == PS_NEVER || list->count == MOST_PROBES)
        return false;
    for (size_t i = 0; i < list->count; i++) {
        if (list->probes[i].point.net == net)
            return false;
    }
    size_t at = list->count++;
    for (; at > 0 && chooser->moved_at[list->probes[at - 1].point.net] > chooser->moved_at[net];
         at--)
        list->probes[at] = list->probes[at - 1];
    char name[PIN_NAME_SIZE];
    list->probes[at] = (struct trace_probe){
        arena_format(&list->names, "%s %s", netlist_pin_name(chooser->netlist, pin, name),
                     netlist_pin(chooser->netlist, pin)->name),
        {net, pin},
    };
    return true;
}

/* What decides when the chip stores or drives: also an enable that waits for the clock. */
static uint64_t control_signals(const struct logic *logic)
{
    uint64_t controls = logic_controls(logic) | logic_clock_enables(logic);
    for (size_t i = 0; i < logic->output_count; i++)
        controls |= logic->outputs[i].enable.support;
    return logic_cone(logic, controls);
}

static void offer_controls(const struct chooser *chooser, uint32_t index)
{
    const struct logic *logic = &chooser->netlist->components[index].part->logic;
    for (uint64_t rest = control_signals(logic); rest; rest &= rest - 1) {
        int pin = logic->signals[lowest_bit(rest)].pin;
        if (pin >= 0)
            offer(chooser, (struct pin_ref){index, (uint32_t)pin});
    }
}

/* The data lines have a row of their own. */
static void offer_outputs(const struct chooser *chooser, uint32_t index)
{
    const struct component *chip = &chooser->netlist->components[index];
    const struct logic *logic = &chip->part->logic;
    size_t taken = 0;
    for (size_t i = 0; i < logic->output_count && taken < MOST_OUTPUTS_OF_A_CHIP; i++) {
        unsigned pin = logic->outputs[i].pin;
        if (!(chooser->netlist->nets[chip->nets[pin]].lines & chooser->netlist->bus->data))
            taken += offer(chooser, (struct pin_ref){index, pin});
    }
}

static bool stores(const struct logic *logic)
{
    return logic->bit_count || logic->memory;
}

void probes_that_move(struct probe_list *list, const struct netlist *netlist, const ps_t *moved_at)
{
    const struct chooser chooser = {list, netlist, moved_at};
    const struct component *chips = netlist->components;
    for (uint32_t i = 0; i < netlist->component_count; i++) {
        if (chips[i].powered)
            offer_controls(&chooser, i);
    }
    /* What the cycle stored matters more than the gates on the way. */
    for (uint32_t i = 0; i < netlist->component_count; i++) {
        if (chips[i].powered && stores(&chips[i].part->logic))
            offer_outputs(&chooser, i);
    }
    for (uint32_t i = 0; i < netlist->component_count; i++) {
        if (chips[i].powered && !stores(&chips[i].part->logic))
            offer_outputs(&chooser, i);
    }
}
