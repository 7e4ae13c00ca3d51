#include "verify/diagnose/diagnose.h"

#include <math.h>

/* A relay with a capacitor across its coil takes tens of milliseconds to let go. */
#define REST_SLICE (100 * PS_PER_US)
#define REST_SLICES 600

/* The bands of a logic net: low, a TTL input left open, and high. */
#define LOW_MOST_VOLTS 0.8
#define HIGH_LEAST_VOLTS 2.2
#define HIGH_MOST_VOLTS 5.5

/* What the open supply pins of a chip may take from its other pins. */
#define OPEN_POWER_MOST_VOLTS 4.25
#define OPEN_GROUND_LEAST_VOLTS 0.4
#define OPEN_GROUND_VOLTS 2.0

#define SLACK_VOLTS 0.2
#define SUPPLY_SPREAD 0.10
#define ANALOG_SPREAD 0.25

/* Some testers sound through this much. */
#define SOUNDING_OHMS 200

#define RAM_PAGE 0x7000

static bool is_hopeless(const struct sim *sim)
{
    const struct finding_log *log = sim_findings(sim);
    for (size_t i = 0; i < log->count; i++) {
        enum finding_kind kind = log->items[i].site.kind;
        if (kind == FINDING_OSCILLATION || kind == FINDING_UNSOLVED || kind == FINDING_STALL)
            return true;
    }
    return false;
}

static void rest(struct exerciser *exerciser)
{
    uint64_t clocks = (uint64_t)(REST_SLICE / exerciser->config.machine.host->clock_period);
    for (unsigned i = 0; i < REST_SLICES && !is_hopeless(exerciser->sim); i++) {
        computer_idle(exerciser->computer, clocks);
        computer_finish(exerciser->computer);
        if (sim_next_event(exerciser->sim) == PS_NEVER)
            break;
    }
}

/* 1 or 0; NAN if it is unknown, or this is no relay. */
static double read_contact(const struct sim *sim, uint32_t component)
{
    double closed = 0;
    return analog_read(sim, (struct gauge){QUANTITY_CLOSED, component}, &closed) ? closed : NAN;
}

static void write_byte(struct exerciser *exerciser, uint8_t byte, struct readings *readings)
{
    const struct protocol *protocol = exerciser->protocol;
    size_t count = exerciser->config.netlist->component_count;
    double *before = must_alloc(count, sizeof *before);
    for (uint32_t i = 0; i < count; i++)
        before[i] = read_contact(exerciser->sim, i);
    exerciser_play(exerciser, (struct bus_action){.kind = protocol->write[SPACE_IO],
                                                  .address = byte << 8 | readings->state.port,
                                                  .data = byte});
    exerciser_play(exerciser, (struct bus_action){.kind = protocol->fetch});
    rest(exerciser);
    for (uint32_t i = 0; i < count; i++) {
        double change = read_contact(exerciser->sim, i) - before[i];
        readings->clicks[i] =
            (struct prediction){.certainty = isnan(change) ? UNKNOWN : CERTAIN, .yes = change != 0};
    }
    free(before);
}

/* Chips alone keep a net between their supplies; other parts may take it anywhere. */
static struct prediction varying(const struct netlist *netlist, const struct net *net)
{
    const uint64_t plain = BIT(PART_LOGIC) | BIT(PART_BUS_CONNECTOR) | BIT(PART_OSCILLATOR);
    bool is_plain = !(net_part_kinds(netlist, net) & ~plain);
    return (struct prediction){.certainty = VARYING,
                               .low = is_plain ? -SLACK_VOLTS : -INFINITY,
                               .high = is_plain ? HIGH_MOST_VOLTS : INFINITY};
}

/* A chip cut from its supply is simulated as dead. A real one leaks, and its outputs with it. */
static bool read_unpowered(const struct netlist *netlist, const struct net *net,
                           struct prediction *reading)
{
    for (size_t i = 0; !net->is_supply && i < net->pin_count; i++) {
        enum pin_role role = netlist_pin(netlist, net->pins[i])->role;
        if (netlist->components[net->pins[i].component].powered)
            continue;
        if (role == PIN_POWER)
            *reading = (struct prediction){.low = -SLACK_VOLTS, .high = OPEN_POWER_MOST_VOLTS};
        else if (role == PIN_GROUND)
            *reading = (struct prediction){.volts = OPEN_GROUND_VOLTS,
                                           .low = OPEN_GROUND_LEAST_VOLTS,
                                           .high = HIGH_MOST_VOLTS};
        else if (role == PIN_OUTPUT || role == PIN_BIDIRECTIONAL)
            *reading = varying(netlist, net);
        else
            continue;
        return true;
    }
    return false;
}

/* The simulation leaves out what is lost on the way to a rail, and a meter does not. */
static struct prediction allow_for_drop(const struct netlist *netlist, uint32_t net,
                                        struct prediction reading)
{
    const struct rail *rail = netlist_rail(netlist, net);
    if (rail && rail->doubt != RAIL_SURE)
        return (struct prediction){.certainty = UNKNOWN};
    if (rail && rail->volts > 0)
        reading.low -= rail->drop_volts;
    else if (rail)
        reading.high += rail->drop_volts;
    return reading;
}

static struct prediction read_net(const struct sim *sim, uint32_t net)
{
    struct prediction reading = {0};
    if (read_unpowered(sim_netlist(sim), &sim_netlist(sim)->nets[net], &reading))
        return reading;
    if (!analog_meter(sim, net, &reading.volts))
        return (struct prediction){.certainty = UNKNOWN};
    double volts = reading.volts;
    bool is_supply = sim_netlist(sim)->nets[net].is_supply;
    double slack = SLACK_VOLTS + fabs(volts) * (is_supply ? SUPPLY_SPREAD : ANALOG_SPREAD);
    reading.low = volts - slack;
    reading.high = volts + slack;
    if (is_supply)
        return allow_for_drop(sim_netlist(sim), net, reading);

    bool is_high = volts > HIGH_LEAST_VOLTS && volts < HIGH_MOST_VOLTS;
    if (analog_meter_solves(sim, net)) {
        /* A chip's high level depends on its load, which is often only assumed. */
        reading.high = is_high ? fmax(reading.high, HIGH_MOST_VOLTS) : reading.high;
    } else if (is_high) {
        reading.low = HIGH_LEAST_VOLTS;
        reading.high = HIGH_MOST_VOLTS;
    } else if (volts <= HIGH_LEAST_VOLTS) {
        reading.low = volts < LOW_MOST_VOLTS ? -SLACK_VOLTS : LOW_MOST_VOLTS;
        reading.high = volts < LOW_MOST_VOLTS ? LOW_MOST_VOLTS : HIGH_LEAST_VOLTS;
    }
    return reading;
}

static void net_moved(void *context, size_t net, ps_t time, enum level level)
{
    (void)time;
    (void)level;
    ((bool *)context)[net] = true;
}

/* Every low address byte, since a decoder's output moves with the program that is running. */
static void keep_bus_busy(struct exerciser *exerciser)
{
    const struct protocol *protocol = exerciser->protocol;
    for (unsigned low = 0; low < BYTE_VALUES && !is_hopeless(exerciser->sim); low++) {
        uint16_t address = (uint16_t)(low << 8 | low);
        exerciser_play(exerciser, (struct bus_action){.kind = protocol->read[SPACE_MEMORY],
                                                      .address = address});
    }
    const uint16_t address = RAM_PAGE | UINT8_MAX;
    const struct bus_action others[] = {
        {.kind = protocol->write[SPACE_MEMORY], .address = address, .data = UINT8_MAX},
        {.kind = protocol->write[SPACE_MEMORY], .address = address},
        {.kind = protocol->fetch, .address = address},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(others); i++)
        exerciser_play(exerciser, others[i]);
    computer_finish(exerciser->computer);
}

/* These need no watch, which would make every clock of a rest count. */
static bool moves_with_bus(const struct netlist *netlist, const struct net *net)
{
    return !net->is_supply && (net->lines & ~netlist->bus->reset);
}

static void measure(struct exerciser *exerciser, struct readings *readings)
{
    const struct netlist *netlist = exerciser->config.netlist;
    bool *moved = must_alloc(netlist->net_count, sizeof *moved);
    exerciser->config.no_skip = false;
    exerciser_renew(exerciser);
    for (uint32_t net = 0; net < netlist->net_count; net++) {
        if (!moves_with_bus(netlist, &netlist->nets[net]))
            sim_watch(exerciser->sim, &(struct sim_watch){.point = net_point(net),
                                                          .changed = net_moved,
                                                          .context = moved,
                                                          .id = net});
    }
    computer_power_on(exerciser->computer);
    rest(exerciser);
    for (size_t i = 0; i < readings->state.count; i++)
        write_byte(exerciser, readings->state.bytes[i], readings);
    for (uint32_t net = 0; net < netlist->net_count; net++) {
        moved[net] = moves_with_bus(netlist, &netlist->nets[net]);
        if (!moved[net])
            readings->nets[net] = read_net(exerciser->sim, net);
    }
    keep_bus_busy(exerciser);
    for (uint32_t net = 0; net < netlist->net_count; net++) {
        if (moved[net] && readings->nets[net].certainty == CERTAIN)
            readings->nets[net] = varying(netlist, &netlist->nets[net]);
    }
    free(moved);
}

static void mark_unknown(struct prediction *predictions, size_t count)
{
    for (size_t i = 0; i < count; i++)
        predictions[i].certainty = UNKNOWN;
}

/* The analog solver takes an unknown drive as low, which settles nothing about a real card. */
static bool has_unknown_drive(const struct sim *sim)
{
    for (uint32_t net = 0; net < sim_netlist(sim)->net_count; net++) {
        if (analog_has(sim, (struct gauge){QUANTITY_VOLTS, net}) &&
            sim_level(sim, net_point(net)) == LEVEL_X)
            return true;
    }
    return false;
}

static void doubt_islands(const struct sim *sim, struct readings *readings)
{
    mark_unknown(readings->clicks, sim_netlist(sim)->component_count);
    for (uint32_t net = 0; net < sim_netlist(sim)->net_count; net++) {
        if (analog_has(sim, (struct gauge){QUANTITY_VOLTS, net}))
            readings->nets[net].certainty = UNKNOWN;
    }
}

struct readings readings_take(const struct computer_config *config, const struct card_state *state,
                              struct arena *arena)
{
    const struct netlist *netlist = config->netlist;
    struct readings readings = {
        .state = *state,
        .nets = arena_alloc(arena, netlist->net_count, sizeof *readings.nets),
        .clicks = arena_alloc(arena, netlist->component_count, sizeof *readings.clicks),
    };
    struct exerciser exerciser;
    struct diag no_connector;
    bool plugged = exerciser_init(&exerciser, config, &no_connector);
    if (plugged)
        measure(&exerciser, &readings);
    if (!plugged || is_hopeless(exerciser.sim)) {
        mark_unknown(readings.nets, netlist->net_count);
        mark_unknown(readings.clicks, netlist->component_count);
    } else if (has_unknown_drive(exerciser.sim)) {
        doubt_islands(exerciser.sim, &readings);
    }
    exerciser_finish(&exerciser);
    return readings;
}

static bool may_conduct(const struct component *component)
{
    enum part_kind kind = component->part->kind;
    return kind == PART_INDUCTOR || kind == PART_RELAY ||
           (kind == PART_RESISTOR && component->value <= SOUNDING_OHMS);
}

static bool has_pin_on(const struct component *component, uint32_t net)
{
    for (size_t pin = 0; pin < component->part->pin_count; pin++) {
        if (component->nets[pin] == net)
            return true;
    }
    return false;
}

struct prediction predict_continuity(const struct netlist *netlist, uint32_t from, uint32_t to)
{
    if (from == to)
        return (struct prediction){.yes = true};
    const struct net *net = &netlist->nets[from];
    for (size_t i = 0; i < net->pin_count; i++) {
        const struct component *component = &netlist->components[net->pins[i].component];
        if (may_conduct(component) && has_pin_on(component, to))
            return (struct prediction){.certainty = VARYING};
    }
    return (struct prediction){.yes = false};
}
