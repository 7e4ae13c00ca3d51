/* What holds a net while no output drives it. */
#include "verify/lint/linter.h"

#define LEAST_HIGH_VOLTS 2.0

bool supply_is_high(const struct net *net)
{
    return net->volts >= LEAST_HIGH_VOLTS;
}

static bool is_always_driven(const struct netlist *netlist, const struct net *net)
{
    for (size_t i = 0; i < net->pin_count && i < MOST_PINS_FOLLOWED; i++) {
        if (pin_drive(netlist, net->pins[i]) == DRIVE_ALWAYS)
            return true;
    }
    return net->lines != 0;
}

/* Of two resistors that disagree, or lead to different nets, nothing simple can be said. */
static void add_resistor(struct pulls *pulls, const struct netlist *netlist, uint32_t far_end)
{
    const struct net *net = &netlist->nets[far_end];
    enum rest rest = REST_UNKNOWN;
    if (net->is_supply)
        rest = supply_is_high(net) ? REST_HIGH : REST_LOW;
    else if (net->pin_count == 1)
        return;
    else if (is_always_driven(netlist, net))
        rest = REST_FOLLOWS;
    bool agrees = pulls->rest == REST_FLOATS || (pulls->rest == rest && net->is_supply);
    pulls->rest = agrees ? rest : REST_UNKNOWN;
    pulls->followed = far_end;
}

/* Whether it blocks towards a supply, as the diode that empties a reset capacitor does. */
static bool is_clamp(const struct netlist *netlist, struct pin_ref pin)
{
    const struct net *other = &netlist->nets[netlist_net_across(netlist, pin)];
    const struct part *diode = netlist->components[pin.component].part;
    return other->is_supply &&
           part_find_pin(diode, supply_is_high(other) ? "A" : "K") == (int)pin.pin;
}

struct pulls pulls_of_net(const struct netlist *netlist, uint32_t index)
{
    const struct net *net = &netlist->nets[index];
    struct pulls pulls = {.rest = REST_FLOATS};
    bool is_unknown = false;
    bool starts[2] = {false, false}; /* low and high: where empty capacitors hold it */
    for (size_t i = 0; i < net->pin_count; i++) {
        struct pin_ref pin = net->pins[i];
        const struct component *part = &netlist->components[pin.component];
        enum part_kind kind = part->part->kind;
        if (kind == PART_RESISTOR) {
            add_resistor(&pulls, netlist, netlist_net_across(netlist, pin));
        } else if (kind == PART_CAPACITOR) {
            const struct net *other = &netlist->nets[netlist_net_across(netlist, pin)];
            is_unknown |= !other->is_supply;
            starts[supply_is_high(other)] = true;
        } else if (kind == PART_DIODE) {
            is_unknown |= !is_clamp(netlist, pin);
        } else if (kind == PART_SWITCH) {
            pulls.has_switch = true;
        } else if (kind == PART_LOGIC || kind == PART_OSCILLATOR) {
            is_unknown |= !part->powered;
        } else {
            is_unknown |= kind != PART_RESISTOR_NETWORK;
        }
    }
    if (is_unknown || (pulls.rest == REST_FOLLOWS && (starts[0] || starts[1])))
        pulls.rest = REST_UNKNOWN;
    else if (pulls.rest == REST_HIGH && starts[0])
        pulls.rest = REST_RISES;
    else if (pulls.rest == REST_LOW && starts[1])
        pulls.rest = REST_FALLS;
    return pulls;
}
