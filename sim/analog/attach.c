
#include "sim/analog/coupling.h"

#define INLETS_PER_ELEMENT 64
#define MAX_HARMLESS_INLETS 8

static bool is_simple(const struct circuit *circuit)
{
    if (circuit->store_count || circuit->transistor_count || circuit->exchange_count ||
        circuit->inlet_count > MAX_HARMLESS_INLETS)
        return false;
    for (size_t i = 0; i < circuit->sense_count; i++) {
        const struct sense *sense = &circuit->senses[i];
        if (sense->inlet == NO_INDEX ? sense->feeds_logic
                                     : !circuit->inlets[sense->inlet].always_driven)
            return false;
    }
    return circuit->inlet_count > 0;
}

static bool does_no_harm(const struct island *island, const uint8_t *levels)
{
    const struct circuit *circuit = island->circuit;
    if (island->fault)
        return false;
    for (size_t i = 0; i < circuit->sense_count; i++) {
        const struct sense *sense = &circuit->senses[i];
        if (sense->inlet != NO_INDEX && island->now->above[sense->trigger] != levels[sense->inlet])
            return false;
    }
    return !island->now->overloaded;
}

static bool is_harmless(struct coupling *coupling)
{
    const struct circuit *circuit = coupling->island.circuit;
    if (!is_simple(circuit))
        return false;
    /* There and back, so that each input is tried rising and falling. */
    unsigned patterns = 1U << circuit->inlet_count;
    for (unsigned turn = 0; turn < 2 * patterns; turn++) {
        for (size_t i = 0; i < circuit->inlet_count; i++)
            coupling->levels[i] = (turn < patterns ? turn : ~turn) >> i & 1;
        island_start(&coupling->island, 0, coupling->levels);
        if (!does_no_harm(&coupling->island, coupling->levels))
            return false;
    }
    return true;
}

static void init_coupling(const struct builder *builder, struct coupling *coupling,
                          const struct circuit *circuit)
{
    struct arena *arena = builder->arena;
    *coupling = (struct coupling){
        .cause = NO_INDEX,
        .wires = arena_alloc(arena, circuit->inlet_count, sizeof *coupling->wires),
        .levels = arena_alloc(arena, circuit->inlet_count, sizeof *coupling->levels),
        .if_high = arena_alloc(arena, circuit->sense_count, sizeof *coupling->if_high),
        .drivers = arena_alloc(arena, circuit->sense_count, sizeof *coupling->drivers),
        .excesses = arena_alloc(arena, circuit->rating_count, sizeof *coupling->excesses),
        .loops = arena_alloc(arena, circuit->exchange_count, sizeof *coupling->loops),
    };
    island_init(&coupling->island, arena, circuit, builder->config->options.seed);
    coupling->harmless = is_harmless(coupling);
}

struct analog *analog_create(const struct builder *builder)
{
    struct analog *analog = arena_alloc(builder->arena, 1, sizeof *analog);
    analog->circuits = circuits_find(builder->arena, builder->config, NO_INDEX);
    size_t count = analog->circuits.count;
    analog->couplings = arena_alloc(builder->arena, count, sizeof *analog->couplings);
    for (size_t i = 0; i < count; i++)
        init_coupling(builder, &analog->couplings[i], &analog->circuits.items[i]);
    return analog;
}

bool analog_splits_net(const struct sim *sim, uint32_t net)
{
    const struct analog *analog = kernel_analog(sim);
    struct placement place = analog->circuits.nets[net];
    if (place.circuit == NO_INDEX)
        return false;
    const struct coupling *coupling = &analog->couplings[place.circuit];
    return !coupling->harmless && coupling->island.circuit->senses[place.index].inlet != NO_INDEX;
}

static void listen_to_inlets(struct builder *builder, struct coupling *coupling)
{
    const struct circuit *circuit = coupling->island.circuit;
    /* An island without inlets has an element too: power-up wakes it. */
    for (size_t first = 0; first == 0 || first < circuit->inlet_count;
         first += INLETS_PER_ELEMENT) {
        struct element *element = arena_alloc(builder->arena, 1, sizeof *element);
        *element = (struct element){.signals = {.unknown = ~UINT64_C(0)},
                                    .component = circuit->members[0].component,
                                    .evaluate = coupling_evaluate,
                                    .context = coupling};
        for (size_t i = first; i < circuit->inlet_count && i < first + INLETS_PER_ELEMENT; i++) {
            uint32_t node = builder->source_node[circuit->inlets[i].net];
            builder_node(builder, node)->analog = !coupling->harmless;
            builder_listen(builder, node, element, (unsigned)(i - first), LEVEL_Z);
        }
        builder_add_element(builder, element);
    }
}

/* The pin that findings and causes name for what the island does to a net. */
static struct pin_ref island_pin(const struct sim *sim, uint32_t index)
{
    const struct netlist *netlist = sim_netlist(sim);
    const struct net *net = &netlist->nets[index];
    struct pin_ref found = NO_PIN;
    for (size_t i = 0; i < net->pin_count; i++) {
        uint32_t component = net->pins[i].component;
        if (kernel_analog(sim)->circuits.components[component].circuit != NO_INDEX &&
            (found.component == NO_INDEX ||
             netlist->components[component].part->kind != PART_RESISTOR))
            found = net->pins[i];
    }
    return found;
}

/* An output that is always on decides its own net. Any other net may follow any inlet. */
static void note_feeders(struct node *node, const struct circuit *circuit,
                         const struct sense *sense, const uint32_t *inlet_nodes)
{
    bool has_own = sense->inlet != NO_INDEX && circuit->inlets[sense->inlet].always_driven;
    node->feeders = has_own ? &inlet_nodes[sense->inlet] : inlet_nodes;
    node->feeder_count = has_own ? 1 : circuit->inlet_count;
}

static void drive_senses(struct builder *builder, struct coupling *coupling)
{
    struct sim *sim = builder->sim;
    const struct circuit *circuit = coupling->island.circuit;
    uint32_t *inlet_nodes = arena_alloc(builder->arena, circuit->inlet_count, sizeof *inlet_nodes);
    for (size_t i = 0; i < circuit->inlet_count; i++)
        inlet_nodes[i] = builder->source_node[circuit->inlets[i].net];
    for (size_t i = 0; i < circuit->sense_count; i++) {
        const struct sense *sense = &circuit->senses[i];
        struct sense_drivers *drivers = &coupling->drivers[i];
        *drivers = (struct sense_drivers){NO_INDEX, NO_INDEX};
        if (coupling->harmless && sense->inlet != NO_INDEX)
            continue;
        uint32_t node = builder->sense_node[sense->net];
        struct pin_ref pin = island_pin(sim, sense->net);
        if (!builder_node(builder, node)->lines)
            note_feeders(builder_node(builder, node), circuit, sense, inlet_nodes);
        drivers->plain = builder_add_driver(builder, node, pin);
        if (builder_node(builder, node)->lines)
            drivers->firm = builder_add_driver(builder, node, pin);
        sim_line_state(sim)->influenced |= builder_node(builder, node)->lines;
        /* No charge need be timed where nothing reads it. */
        builder_node(builder, node)->analog = !sense->feeds_logic;
    }
}

void analog_add(struct builder *builder)
{
    struct sim *sim = builder->sim;
    const struct analog *analog = kernel_analog(sim);
    for (size_t i = 0; i < analog->circuits.count; i++) {
        struct coupling *coupling = &analog->couplings[i];
        listen_to_inlets(builder, coupling);
        drive_senses(builder, coupling);
        coupling->timer = builder_add_timer(
            builder, (struct timer){.fire = coupling_fire,
                                    .context = coupling,
                                    .passive = !coupling->island.circuit->feeds_logic});
    }
}

void analog_connect(const struct builder *builder)
{
    struct sim *sim = builder->sim;
    const struct analog *analog = kernel_analog(sim);
    for (size_t i = 0; i < analog->circuits.count; i++) {
        const struct coupling *coupling = &analog->couplings[i];
        const struct circuit *circuit = coupling->island.circuit;
        for (size_t k = 0; k < circuit->sense_count; k++) {
            uint32_t id = coupling->drivers[k].plain;
            if (id == NO_INDEX)
                continue;
            struct driver *driver = builder_driver(builder, id);
            driver->reaches = 0;
            /* A level that is only there to be looked at is no part of the card's state. */
            if (!circuit->senses[k].feeds_logic &&
                !builder_node(builder, driver->node)->dependent_count)
                driver->stateful = driver->noted = false;
            kernel_set(sim, id, LEVEL_X);
        }
    }
}

static void ignore_change(void *context, size_t id, ps_t time, enum level level)
{
    (void)context;
    (void)id;
    (void)time;
    (void)level;
}

void coupling_expose(struct sim *sim, struct coupling *coupling, bool for_trace)
{
    const struct circuit *circuit = coupling->island.circuit;
    uint8_t bit = for_trace ? 2 : 1;
    if (!coupling->harmless || coupling->exposed & bit)
        return;
    coupling->exposed |= bit;
    for (size_t i = 0; i < circuit->inlet_count; i++)
        sim_watch(sim, &(struct sim_watch){.point = {circuit->inlets[i].net, NO_PIN},
                                           .changed = ignore_change,
                                           .for_trace = for_trace});
}

void analog_expose_net(struct sim *sim, uint32_t net, bool for_trace)
{
    const struct analog *analog = kernel_analog(sim);
    struct placement place = analog->circuits.nets[net];
    if (place.circuit != NO_INDEX &&
        analog->circuits.items[place.circuit].senses[place.index].inlet == NO_INDEX)
        coupling_expose(sim, &analog->couplings[place.circuit], for_trace);
}

bool analog_decides_net(const struct sim *sim, uint32_t net)
{
    const struct analog *analog = kernel_analog(sim);
    struct placement place = analog->circuits.nets[net];
    return place.circuit != NO_INDEX && !sim_netlist(sim)->nets[net].is_supply &&
           analog->couplings[place.circuit].drivers[place.index].plain != NO_INDEX;
}

bool analog_moves_net(const struct sim *sim, uint32_t net)
{
    const struct analog *analog = kernel_analog(sim);
    return analog_decides_net(sim, net) &&
           !island_rests(&analog->couplings[analog->circuits.nets[net].circuit].island);
}
