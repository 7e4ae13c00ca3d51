/*
 * Three-state outputs that share a net. The kernel reports a fight only while their levels differ,
 * and in a survey two blank ROMs or two idle input ports agree. So their enables are judged here.
 */
#include "verify/ports/sensors.h"

struct rival {
    uint32_t net;
    struct pin_ref pin;
    uint64_t enables; /* the signals that turn it on */
};

void rivals_find(struct sensors *sensors)
{
    const struct netlist *netlist = sensors->netlist;
    for (uint32_t net = 0; net < netlist->net_count; net++) {
        size_t first = sensors->rival_count;
        for (size_t i = 0; i < netlist->nets[net].pin_count; i++) {
            struct pin_ref pin = netlist->nets[net].pins[i];
            const struct logic *logic = &netlist->components[pin.component].part->logic;
            const struct logic_output *output = pin_output(netlist, pin);
            if (output && output->enable.length && !output->open_collector)
                *ARRAY_PUSH(sensors->rivals, sensors->rival_count) =
                    (struct rival){net, pin, logic_cone(logic, output->enable.support)};
        }
        if (sensors->rival_count == first + 1)
            sensors->rival_count = first;
    }
}

/* An unknown enable drives X too, but a register that is not yet set selects only one chip. */
static bool is_surely_on(const struct rival *rival, const struct sim *sim)
{
    const struct component *chip = &sim_netlist(sim)->components[rival->pin.component];
    if (sim_pin_drive(sim, rival->pin) == LEVEL_Z)
        return false;
    for (uint64_t rest = rival->enables; rest; rest &= rest - 1) {
        int pin = chip->part->logic.signals[lowest_bit(rest)].pin;
        if (pin < 0)
            continue;
        struct netlist_point point = {chip->nets[pin], {rival->pin.component, (uint32_t)pin}};
        if (!level_known(sim_level(sim, point)))
            return false;
    }
    return true;
}

void rivals_look(const struct sensors *sensors, struct chip_set *chips)
{
    const struct rival *last_on = NULL;
    for (size_t i = 0; i < sensors->rival_count; i++) {
        const struct rival *rival = &sensors->rivals[i];
        if (!is_surely_on(rival, sensors->sim))
            continue;
        if (last_on && last_on->net == rival->net) {
            chip_set_add(chips, last_on->pin.component);
            chip_set_add(chips, rival->pin.component);
        }
        last_on = rival;
    }
}
