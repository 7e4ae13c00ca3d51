#include "sim/kernel/export.h"

#include "sim/analog/coupling.h"

static bool always_drives(const struct component *component, uint32_t pin)
{
    const struct logic *logic = &component->part->logic;
    for (size_t i = 0; i < logic->output_count; i++) {
        const struct logic_output *output = &logic->outputs[i];
        if (output->pin == pin)
            return !output->enable.length && !output->open_collector;
    }
    return component->part->pins[pin].role == PIN_OUTPUT;
}

static bool is_input(const struct netlist *netlist, const struct net *net)
{
    bool read = false;
    for (size_t i = 0; i < net->pin_count; i++) {
        const struct component *component = &netlist->components[net->pins[i].component];
        enum pin_role role = netlist_pin(netlist, net->pins[i])->role;
        if (always_drives(component, net->pins[i].pin))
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

/* A net whose island merely loads its output, as an LED does, stays with the logic. */
static bool island_decides(const struct sim *sim, uint32_t net)
{
    struct placement place = sim->analog->circuits.nets[net];
    return place.circuit != NO_INDEX && !sim->config.netlist->nets[net].is_supply &&
           sim->analog->couplings[place.circuit].drivers[place.index].plain != NO_INDEX;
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
        nets[i] = island_decides(sim, i);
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

static bool island_moves(const struct sim *sim, uint32_t net)
{
    return island_decides(sim, net) &&
           !island_rests(&sim->analog->couplings[sim->analog->circuits.nets[net].circuit].island);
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
        if (ours->wire != theirs->wire && ours->listener_count && island_moves(sim, net))
            return true;
    }
    return false;
}
