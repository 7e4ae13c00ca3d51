/* What kind of net a probe sits on, which decides whether it is compared, played or left alone. */
#include "verify/replay/loaded.h"

bool pin_is_logic_output(const struct netlist *netlist, struct pin_ref pin)
{
    enum pin_role role = netlist_pin(netlist, pin)->role;
    return netlist->components[pin.component].part->kind == PART_LOGIC &&
           (role == PIN_OUTPUT || role == PIN_BIDIRECTIONAL);
}

size_t net_count_outputs(const struct netlist *netlist, const struct net *net, struct pin_ref *last)
{
    size_t count = 0;
    for (size_t i = 0; i < net->pin_count; i++) {
        if (pin_is_logic_output(netlist, net->pins[i])) {
            *last = net->pins[i];
            count++;
        }
    }
    return count;
}

bool net_is_analog(const struct netlist *netlist, uint32_t net)
{
    const uint64_t analog = BIT(PART_CAPACITOR) | BIT(PART_INDUCTOR) | BIT(PART_DIODE) |
                            BIT(PART_NPN) | BIT(PART_PNP) | BIT(PART_RELAY) | BIT(PART_PHONE_LINE);
    const struct net *wire = &netlist->nets[net];
    struct pin_ref output;
    return !wire->is_supply && !wire->lines && net_part_kinds(netlist, wire) & analog &&
           !net_count_outputs(netlist, wire, &output);
}

bool net_is_outside_input(const struct netlist *netlist, uint32_t net)
{
    const struct net *wire = &netlist->nets[net];
    uint64_t kinds = net_part_kinds(netlist, wire);
    if (wire->is_supply || wire->lines || !(kinds & (BIT(PART_OPAQUE) | BIT(PART_OSCILLATOR))) ||
        kinds & (BIT(PART_NPN) | BIT(PART_PNP) | BIT(PART_RELAY)))
        return false;
    bool is_read = false;
    for (size_t i = 0; i < wire->pin_count; i++) {
        enum pin_role role = netlist_pin(netlist, wire->pins[i])->role;
        bool is_logic = netlist->components[wire->pins[i].component].part->kind == PART_LOGIC;
        if (is_logic && role == PIN_OUTPUT)
            return false;
        is_read |= is_logic && (role == PIN_INPUT || role == PIN_BIDIRECTIONAL);
    }
    return is_read;
}
