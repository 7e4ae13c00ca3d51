
#include "sim/analog/analog.h"
#include "sim/kernel/state.h"

static bool is_input(const struct netlist *netlist, const struct net *net)
{
    bool read = false;
    for (size_t i = 0; i < net->pin_count; i++) {
        const struct component *component = &netlist->components[net->pins[i].component];
        enum pin_role role = netlist_pin(netlist, net->pins[i])->role;
        const struct logic_output *output = pin_output(netlist, net->pins[i]);
        if (output ? output_is_always_on(output) : role == PIN_OUTPUT)
            return false;
        read |= role == PIN_INPUT || role == PIN_BIDIRECTIONAL ||
                (component->part->kind == PART_OPAQUE && net->pin_count > 1);
    }
    return read && !net->is_supply;
}

struct sim_config export_config(const struct netlist *netlist, struct sim_options options,
                                struct arena *arena)
{
    uint32_t *inputs = arena_alloc(arena, netlist->net_count, sizeof *inputs);
    options.unknown_chips_idle = true;
    struct sim_config config = {.netlist = netlist,
                                .options = options,
                                .hosted = netlist->connector != NO_INDEX,
                                .forced_nets = inputs};
    for (uint32_t i = 0; !config.hosted && i < netlist->net_count; i++) {
        if (is_input(netlist, &netlist->nets[i]))
            inputs[config.forced_count++] = i;
    }
    return config;
}

struct verilog *export_verilog(const struct sim_config *config, struct diag *diag)
{
    static const enum level power_ups[] = {
        [POWER_UP_X] = LEVEL_X, [POWER_UP_0] = LEVEL_0, [POWER_UP_1] = LEVEL_1};
    if (config->options.power_up == POWER_UP_RANDOM) {
        diag_fail(diag, "the Verilog cannot power up at random; use --power-up x, 0 or 1");
        return NULL;
    }
    const struct netlist *netlist = config->netlist;
    struct sim_config plain = *config;
    plain.options.engine = NULL;
    struct sim *sim = sim_create(&plain);
    bool *nets = must_alloc(netlist->net_count, sizeof *nets);
    bool *parts = must_alloc(netlist->component_count, sizeof *parts);
    for (uint32_t i = 0; i < netlist->net_count; i++)
        nets[i] = analog_decides_net(sim, i);
    for (uint32_t i = 0; i < netlist->component_count; i++)
        parts[i] = analog_has(sim, (struct gauge){QUANTITY_AMPS, i});
    sim_destroy(sim);

    struct verilog_setup setup = {
        .netlist = netlist,
        .corner = config->options.corner,
        .power_up = power_ups[config->options.power_up],
        .charge_hold = config->options.charge_hold,
        .hosted = config->hosted,
        .forced_nets = config->forced_nets,
        .forced_count = config->forced_count,
        .analog_nets = nets,
        .analog_parts = parts,
    };
    struct verilog *verilog = verilog_create(&setup, diag);
    free(nets);
    free(parts);
    return verilog;
}

bool export_lags(const struct sim *sim, const struct sim *undelayed)
{
    if (sim->events.count)
        return true;
    for (uint32_t net = 0; net < sim->config.netlist->net_count; net++) {
        const struct node *ours = &sim->nodes[sim->sense_node[net]];
        const struct node *theirs = &undelayed->nodes[undelayed->sense_node[net]];
        bool both_float = ours->wire == LEVEL_Z && theirs->wire == LEVEL_Z;
        if (both_float && ours->seen != LEVEL_Z && theirs->seen == LEVEL_Z &&
            ours->changed_at != theirs->changed_at)
            return true;
        if (ours->wire != theirs->wire && ours->listener_count && analog_moves_net(sim, net))
            return true;
    }
    return false;
}
