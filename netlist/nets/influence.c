#include "netlist/nets/influence.h"

#include "base/text/text.h"

#include <string.h>

bool part_is_header(const struct part *part)
{
    return text_starts_with(part->type, "header") || text_starts_with(part->type, "connector-") ||
           strcmp(part->type, "pad") == 0;
}

bool part_conducts(const struct part *part)
{
    enum part_kind kind = part->kind;
    return kind == PART_RESISTOR || kind == PART_CAPACITOR || kind == PART_INDUCTOR ||
           kind == PART_DIODE || kind == PART_NPN || kind == PART_PNP || kind == PART_RELAY;
}

const struct logic_output *pin_output(const struct netlist *netlist, struct pin_ref pin)
{
    const struct logic *logic = &netlist->components[pin.component].part->logic;
    for (size_t i = 0; i < logic->output_count; i++) {
        if (logic->outputs[i].pin == pin.pin)
            return &logic->outputs[i];
    }
    return NULL;
}

bool pin_is_heard(const struct netlist *netlist, struct pin_ref pin)
{
    const struct component *chip = &netlist->components[pin.component];
    enum pin_role role = netlist_pin(netlist, pin)->role;
    return chip->powered && chip->part->kind == PART_LOGIC &&
           (role == PIN_INPUT || role == PIN_BIDIRECTIONAL);
}

uint64_t pin_lines_driven(const struct netlist *netlist, struct pin_ref pin)
{
    const struct net *net = &netlist->nets[netlist_net_of(netlist, pin)];
    uint64_t lines = net->lines;
    for (size_t i = 0; !net->lines && !net->is_supply && i < net->pin_count; i++) {
        if (netlist->components[net->pins[i].component].part->kind == PART_RESISTOR)
            lines |= netlist->nets[netlist_net_across(netlist, net->pins[i])].lines;
    }
    return lines;
}

uint64_t bit_controls(const struct logic_bit *bit)
{
    return bit->clock.support | bit->load.support | bit->set.support | bit->clear.support;
}

uint64_t logic_behind_bits(const struct logic *logic, uint64_t support)
{
    uint64_t direct = logic_cone(logic, support);
    uint64_t behind = 0;
    for (uint64_t before = ~behind; before != behind;) {
        before = behind;
        for (size_t i = 0; i < logic->bit_count; i++) {
            const struct logic_bit *bit = &logic->bits[i];
            if ((direct | behind) & BIT(bit->signal))
                behind |= logic_cone(logic, bit_controls(bit) | bit->next.support |
                                                bit->load_value.support);
        }
    }
    return behind;
}

uint64_t logic_behind_output(const struct logic *logic, const struct logic_output *output)
{
    uint64_t support = output->function.support | output->enable.support;
    return logic_cone(logic, support) | logic_behind_bits(logic, support);
}

struct levels chip_tied_signals(const struct netlist *netlist, const struct component *chip)
{
    const struct logic *logic = &chip->part->logic;
    struct levels signals = {.unknown = ~UINT64_C(0)};
    for (unsigned signal = 0; signal < logic->signal_count; signal++) {
        int pin = logic->signals[signal].pin;
        const struct net *net = pin < 0 ? NULL : &netlist->nets[chip->nets[pin]];
        if (net && net->is_supply)
            levels_set(&signals, signal,
                       net->volts > chip->part->dc.threshold_volts ? LEVEL_1 : LEVEL_0);
    }
    logic_update_nodes(logic, &signals);
    return signals;
}
