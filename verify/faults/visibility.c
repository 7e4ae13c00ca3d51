#include "verify/faults/faults.h"

#include "verify/ports/ports.h"

#include <math.h>
#include <string.h>

#define REST_TIME (50 * PS_PER_MS)
#define TELLING_VOLTS 0.5
#define TELLING_AMPS 0.001

enum {
    RANDOM_ROUNDS = 4,
    CYCLES_A_ROUND = 200,
    RESTS_A_ROUND = 2,
};

enum step_kind {
    STEP_CYCLE,
    STEP_RESET,
    STEP_REST,
};

struct step {
    enum step_kind kind;
    struct bus_action action;
};

struct visibility {
    struct computer_config sound;
    struct step *steps;
    size_t step_count, cycle_count;
};

static const enum power_up power_ups[] = {POWER_UP_0, POWER_UP_1};

static void add_step(struct visibility *visibility, enum step_kind kind)
{
    ARRAY_PUSH(visibility->steps, visibility->step_count)->kind = kind;
}

static void add_cycle(struct visibility *visibility, struct bus_action action)
{
    *ARRAY_PUSH(visibility->steps, visibility->step_count) = (struct step){STEP_CYCLE, action};
    visibility->cycle_count++;
}

/* Mostly at or one bit from an address that the card answers, where a wrong decode would show. */
static struct bus_action random_action(const struct protocol *protocol,
                                       const struct port_survey *survey, struct random *random)
{
    uint64_t bits = random_next(random);
    struct bus_action action = {
        protocol->kinds[random_below(random, (uint32_t)protocol->kind_count)], (uint16_t)bits,
        (uint16_t)(bits >> 16), (uint8_t)(bits >> 32)};
    unsigned likeness = random_below(random, 5);
    if (likeness == 0 || survey->example_count == 0)
        return action;
    struct bus_action known =
        survey->examples[random_below(random, (uint32_t)survey->example_count)].action;
    action.address = known.address;
    if (likeness == 1)
        action.address ^= (uint16_t)BIT(random_below(random, 16));
    if (likeness != 2)
        action.kind = known.kind;
    return action;
}

static void add_examples(struct visibility *visibility, const struct port_survey *survey)
{
    for (size_t i = 0; i < survey->example_count; i++) {
        const struct ports_example *example = &survey->examples[i];
        add_step(visibility, STEP_RESET);
        for (size_t k = 0; k < example->preparation.count; k++)
            add_cycle(visibility, example->preparation.actions[k]);
        add_cycle(visibility, example->action);
    }
}

static void add_every_port(struct visibility *visibility, const struct protocol *protocol,
                           uint8_t data)
{
    for (unsigned port = 0; port < BYTE_VALUES; port++) {
        add_cycle(visibility,
                  (struct bus_action){protocol->write[SPACE_IO], (uint16_t)port, 0, data});
        add_cycle(visibility, (struct bus_action){protocol->read[SPACE_IO], (uint16_t)port, 0, 0});
    }
    add_step(visibility, STEP_REST);
}

struct visibility *visibility_create(const struct computer_config *sound)
{
    const struct protocol *protocol = protocol_of(sound->netlist);
    struct diag no_connector;
    struct port_survey *survey =
        ports_survey(&(struct ports_config){.computer = *sound, .memory = true}, &no_connector);
    if (!survey)
        return NULL;
    struct visibility *visibility = must_alloc(1, sizeof *visibility);
    visibility->sound = *sound;
    add_step(visibility, STEP_REST);
    add_examples(visibility, survey);
    add_every_port(visibility, protocol, UINT8_MAX);
    add_every_port(visibility, protocol, 0);
    struct random random = {.state = 1};
    for (unsigned round = 0; round < RANDOM_ROUNDS; round++) {
        for (unsigned i = 1; i <= CYCLES_A_ROUND; i++) {
            add_cycle(visibility, random_action(protocol, survey, &random));
            if (i % (CYCLES_A_ROUND / RESTS_A_ROUND) == 0)
                add_step(visibility, STEP_REST);
        }
        add_step(visibility, STEP_RESET);
    }
    port_survey_destroy(survey);
    return visibility;
}

void visibility_destroy(struct visibility *visibility)
{
    if (visibility)
        free(visibility->steps);
    free(visibility);
}

size_t visibility_cycles(const struct visibility *visibility)
{
    return visibility->cycle_count * ARRAY_LENGTH(power_ups);
}

enum {
    SOUND,
    FAULTY,
    SIDES,
};

/* A pin that leads off the card, or a whole part whose doings can be seen or heard. */
struct outlet {
    uint32_t components[SIDES];
    uint32_t pin;            /* NO_INDEX for a whole part */
    uint64_t history[SIDES]; /* a hash of the pin's edges */
};

struct comparison {
    const struct netlist *netlists[SIDES];
    struct exerciser cards[SIDES];
    struct outlet *outlets;
    size_t outlet_count;
    struct strbuf *where;
};

static bool has_outside_pins(const struct part *part)
{
    return part->kind == PART_BUS_CONNECTOR || part->kind == PART_OPAQUE ||
           part->kind == PART_PHONE_LINE;
}

static bool acts_outside(const struct part *part)
{
    return part->kind == PART_RELAY || part->kind == PART_PHONE_LINE ||
           (part->kind == PART_DIODE && strstr(part->type, "LED"));
}

static uint32_t outlet_net(const struct comparison *both, const struct outlet *outlet, int side)
{
    return both->netlists[side]->components[outlet->components[side]].nets[outlet->pin];
}

static bool leads_nowhere(const struct comparison *both, const struct outlet *outlet, int side)
{
    return both->netlists[side]->nets[outlet_net(both, outlet, side)].pin_count == 1;
}

/* False if the faulty card lacks one. */
static bool find_outlets(struct comparison *both)
{
    for (uint32_t i = 0; i < both->netlists[SOUND]->component_count; i++) {
        const struct component *component = &both->netlists[SOUND]->components[i];
        const struct part *part = component->part;
        if (!has_outside_pins(part) && !acts_outside(part))
            continue;
        struct outlet outlet = {
            .components = {i, netlist_find_component(both->netlists[FAULTY], component->ref)},
            .pin = NO_INDEX,
        };
        if (outlet.components[FAULTY] == NO_INDEX) {
            strbuf_printf(both->where, "nothing is at %s", component->ref);
            return false;
        }
        if (acts_outside(part))
            *ARRAY_PUSH(both->outlets, both->outlet_count) = outlet;
        for (outlet.pin = 0; has_outside_pins(part) && outlet.pin < part->pin_count; outlet.pin++) {
            if (!leads_nowhere(both, &outlet, SOUND) || !leads_nowhere(both, &outlet, FAULTY))
                *ARRAY_PUSH(both->outlets, both->outlet_count) = outlet;
        }
    }
    return true;
}

static void note_edge(void *context, size_t id, ps_t time, enum level level)
{
    (void)id;
    uint64_t *history = context;
    struct random mixer = {.state = *history ^ ((uint64_t)time << 2 | level)};
    *history = random_next(&mixer);
}

static bool is_analog(const struct comparison *both, const struct outlet *outlet, int side)
{
    return analog_has(both->cards[side].sim,
                      (struct gauge){QUANTITY_VOLTS, outlet_net(both, outlet, side)});
}

/* In an island the times of edges shift with every load, so only what it settles at counts. */
static bool has_edges(const struct comparison *both, const struct outlet *outlet)
{
    if (outlet->pin == NO_INDEX)
        return false;
    const struct part *part = both->netlists[SOUND]->components[outlet->components[SOUND]].part;
    return part->pins[outlet->pin].role == PIN_BUS ||
           !(is_analog(both, outlet, SOUND) || is_analog(both, outlet, FAULTY));
}

static void power_on(struct comparison *both, int side)
{
    for (size_t i = 0; i < both->outlet_count; i++) {
        struct outlet *outlet = &both->outlets[i];
        outlet->history[side] = 0;
        if (has_edges(both, outlet))
            sim_watch(both->cards[side].sim,
                      &(struct sim_watch){.point = net_point(outlet_net(both, outlet, side)),
                                          .changed = note_edge,
                                          .context = &outlet->history[side]});
    }
    computer_power_on(both->cards[side].computer);
}

/* In units of a difference that counts; NAN if there is no reading. */
static double measure(const struct comparison *both, const struct outlet *outlet, int side)
{
    const struct sim *sim = both->cards[side].sim;
    uint32_t index = outlet->components[side];
    double value = 0;
    if (outlet->pin != NO_INDEX)
        return analog_meter(sim, outlet_net(both, outlet, side), &value) ? value / TELLING_VOLTS
                                                                         : NAN;
    if (both->netlists[side]->components[index].part->kind == PART_RELAY)
        return analog_read(sim, (struct gauge){QUANTITY_CLOSED, index}, &value) ? value : NAN;
    return analog_read(sim, (struct gauge){QUANTITY_AMPS, index}, &value) ? value / TELLING_AMPS
                                                                          : NAN;
}

static bool differs_at_rest(const struct comparison *both, const struct outlet *outlet)
{
    if (has_edges(both, outlet) &&
        sim_level(both->cards[SOUND].sim, net_point(outlet_net(both, outlet, SOUND))) !=
            sim_level(both->cards[FAULTY].sim, net_point(outlet_net(both, outlet, FAULTY))))
        return true;
    double sound = measure(both, outlet, SOUND);
    double faulty = measure(both, outlet, FAULTY);
    return !isnan(sound) != !isnan(faulty) || fabs(sound - faulty) >= 1;
}

static void play(struct exerciser *card, const struct step *step)
{
    if (step->kind == STEP_CYCLE) {
        exerciser_play(card, step->action);
    } else if (step->kind == STEP_RESET) {
        exerciser_prepare(card, &(struct preparation){0});
    } else {
        computer_idle(card->computer,
                      (uint64_t)(REST_TIME / card->config.machine.host->clock_period));
        computer_finish(card->computer);
    }
}

static void say_where(const struct comparison *both, const struct outlet *outlet,
                      const struct step *step)
{
    const struct netlist *sound = both->netlists[SOUND];
    struct pin_ref pin = {outlet->components[SOUND], outlet->pin};
    char name[PIN_NAME_SIZE];
    strbuf_printf(both->where, "%s differs ",
                  pin.pin == NO_INDEX ? sound->components[pin.component].ref
                                      : netlist_pin_name(sound, pin, name));
    if (step->kind == STEP_CYCLE)
        strbuf_printf(both->where, "in %s",
                      format_cycle(step->action.kind, step->action.address).text);
    else
        strbuf_append(both->where, step->kind == STEP_RESET ? "in a reset" : "at rest");
}

static bool step_shows(struct comparison *both, const struct step *step)
{
    play(&both->cards[SOUND], step);
    play(&both->cards[FAULTY], step);
    for (size_t i = 0; i < both->outlet_count; i++) {
        const struct outlet *outlet = &both->outlets[i];
        if (outlet->history[SOUND] != outlet->history[FAULTY] ||
            (step->kind == STEP_REST && differs_at_rest(both, outlet))) {
            say_where(both, outlet, step);
            return true;
        }
    }
    return false;
}

static bool run_shows(const struct visibility *visibility, struct comparison *both,
                      enum power_up power_up)
{
    struct computer_config config = visibility->sound;
    config.sim.power_up = power_up;
    struct diag diag;
    bool ready = true;
    for (int side = 0; side < SIDES; side++) {
        config.netlist = both->netlists[side];
        ready = ready && exerciser_init(&both->cards[side], &config, &diag);
    }
    bool shows = !ready;
    if (ready) {
        power_on(both, SOUND);
        power_on(both, FAULTY);
    } else {
        strbuf_append(both->where, diag.message);
    }
    for (size_t i = 0; !shows && i < visibility->step_count; i++)
        shows = step_shows(both, &visibility->steps[i]);
    exerciser_finish(&both->cards[SOUND]);
    exerciser_finish(&both->cards[FAULTY]);
    return shows;
}

bool visibility_shows(const struct visibility *visibility, const struct netlist *faulty,
                      struct strbuf *where)
{
    if (faulty->short_count != visibility->sound.netlist->short_count) {
        strbuf_append(where, "two supplies are shorted");
        return true;
    }
    struct comparison both = {.netlists = {visibility->sound.netlist, faulty}, .where = where};
    bool shows = !find_outlets(&both);
    for (size_t i = 0; !shows && i < ARRAY_LENGTH(power_ups); i++)
        shows = run_shows(visibility, &both, power_ups[i]);
    free(both.outlets);
    return shows;
}
