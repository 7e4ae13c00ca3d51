#include "host/observe/observe.h"

#include "sim/analog/analog.h"

#include <string.h>

bool parse_moment(const char *text, ps_t *moment, struct diag *diag)
{
    bool is_negative = *text == '-';
    if (!parse_duration(text + is_negative, moment, diag))
        return false;
    *moment = is_negative ? -*moment : *moment;
    return true;
}

static bool is_analog(const struct component *component)
{
    return component->part->kind >= PART_RESISTOR;
}

static bool find_subject(struct last_change *pin, const struct netlist *netlist, struct diag *diag)
{
    if (netlist_find_point(netlist, pin->name, &pin->point, diag))
        return true;
    uint32_t part = netlist_find_component(netlist, pin->name);
    pin->is_part = part != NO_INDEX && is_analog(&netlist->components[part]);
    pin->point = (struct netlist_point){NO_INDEX, {part, 0}};
    return pin->is_part;
}

bool causes_add(struct causes *causes, const char *text, const struct netlist *netlist,
                struct diag *diag)
{
    struct last_change *pin = ARRAY_PUSH(causes->pins, causes->count);
    *pin = (struct last_change){.name = text, .until = PS_NEVER};
    causes->asked++;
    /* A net's own name may hold the sign. */
    const char *sign = strrchr(text, '@');
    if (find_subject(pin, netlist, diag))
        return true;
    if (!sign)
        return false;
    pin->name = arena_strndup(&causes->names, text, (size_t)(sign - text));
    return find_subject(pin, netlist, diag) && parse_moment(sign + 1, &pin->until, diag);
}

static void find_current_cycle(const struct causes *causes, struct last_change *pin)
{
    ps_t start = computer_cycle_start(causes->computer);
    if (pin->origin >= 0 && pin->origin < start)
        return;
    struct cycle_tag tag = {0}; /* the reset */
    if (pin->origin >= 0)
        tag = computer_tag(causes->computer);
    pin->cycle = (struct located_cycle){.location = bus_cycle_locate(tag), .start = start};
    pin->has_cycle = true;
}

static void consider_cycle(struct last_change *pin, const struct located_cycle *cycle)
{
    if (pin->changes && cycle->start <= pin->origin && pin->origin < cycle->end) {
        pin->cycle = *cycle;
        pin->has_cycle = true;
    }
}

static void pin_changed(void *context, size_t id, ps_t time, enum level level)
{
    struct causes *causes = context;
    struct last_change *pin = &causes->pins[id];
    if (time - causes->zero > pin->until)
        return;
    pin->changes++;
    pin->time = time;
    pin->level = level;
    pin->length =
        sim_causes(computer_sim(causes->computer), pin->point, pin->chain, CAUSES_LONGEST_CHAIN);
    pin->has_cycle = false;
    pin->origin = PS_LONG_AGO;
    if (pin->length == 0)
        return;
    /* A slow island, or a later change on the way, cuts the chain short of the edge behind it. */
    const struct sim_cause *root = &pin->chain[pin->length - 1];
    ps_t origin = deeds_origin_of(computer_sim(causes->computer), pin->point.net);
    if (root->line != LINE_NONE) {
        pin->origin = root->time;
        find_current_cycle(causes, pin);
    } else if (origin < root->time) {
        pin->origin = origin;
    }
    for (size_t i = 0; i < CAUSES_CYCLES_KEPT; i++)
        consider_cycle(pin, &causes->recent[i]);
}

/* A cycle's byte is known only once it is over. */
static void cycle_seen(void *context, const struct bus_cycle *cycle)
{
    struct causes *causes = context;
    for (size_t i = 0; i < causes->count; i++) {
        struct located_cycle *blamed = &causes->pins[i].cycle;
        if (blamed->start == cycle->start) {
            blamed->has_data = true;
            blamed->data = cycle->data;
            blamed->isolated = cycle->route.isolated;
        }
    }
    if (!bus_cycle_has_card(cycle))
        return;
    ps_t period = computer_host(causes->computer)->clock_period;
    struct located_cycle *located = &causes->recent[causes->recent_count++ % CAUSES_CYCLES_KEPT];
    *located = (struct located_cycle){
        .location = locate_observed(causes->computer),
        .start = cycle->start,
        .end = cycle->start + (ps_t)cycle->clocks * period,
        .has_data = true,
        .data = cycle->data,
        .isolated = cycle->route.isolated,
    };
    for (size_t i = 0; i < causes->count; i++)
        consider_cycle(&causes->pins[i], located);
}

/* The search of an analog circuit for the logic that drives it. */
struct feed_search {
    struct causes *causes;
    const struct netlist *netlist;
    ps_t until;
    bool *seen;      /* by net */
    uint32_t *queue; /* of nets */
    size_t count;
};

/* False if no logic drives the net. */
static bool find_driver(const struct netlist *netlist, uint32_t index, struct netlist_point *point)
{
    const struct net *net = &netlist->nets[index];
    *point = net_point(index);
    for (size_t i = 0; i < net->pin_count && !net->lines; i++) {
        if (netlist_pin(netlist, net->pins[i])->role == PIN_OUTPUT)
            point->pin = net->pins[i];
    }
    return net->lines || net_has_output(netlist, index);
}

static void add_feed(struct feed_search *search, struct netlist_point point)
{
    struct causes *causes = search->causes;
    char buffer[PIN_NAME_SIZE];
    const char *name = point.pin.component == NO_INDEX
                           ? search->netlist->nets[point.net].name
                           : netlist_pin_name(search->netlist, point.pin, buffer);
    *ARRAY_PUSH(causes->pins, causes->count) = (struct last_change){
        .name = arena_strdup(&causes->names, name), .point = point, .until = search->until};
}

static void reach_part(struct feed_search *search, uint32_t index)
{
    const struct component *component = &search->netlist->components[index];
    for (size_t i = 0; is_analog(component) && i < component->part->pin_count; i++) {
        uint32_t net = component->nets[i];
        if (search->seen[net] || search->netlist->nets[net].is_supply)
            continue;
        search->seen[net] = true;
        struct netlist_point driver;
        if (find_driver(search->netlist, net, &driver))
            add_feed(search, driver);
        else
            *ARRAY_PUSH(search->queue, search->count) = net;
    }
}

/* Analog changes have no chain, so the logic that drives the circuit is followed as well. */
static void add_feeds(struct causes *causes, size_t index)
{
    struct last_change asked = causes->pins[index];
    const struct sim *sim = computer_sim(causes->computer);
    const struct netlist *netlist = sim_netlist(sim);
    struct feed_search search = {causes, netlist, asked.until,
                                 .seen = must_alloc(netlist->net_count, sizeof *search.seen)};
    size_t first = causes->count;
    if (asked.is_part) {
        reach_part(&search, asked.point.pin.component);
    } else if (analog_has(sim, (struct gauge){QUANTITY_VOLTS, asked.point.net}) &&
               !find_driver(netlist, asked.point.net, &(struct netlist_point){0})) {
        search.seen[asked.point.net] = true;
        *ARRAY_PUSH(search.queue, search.count) = asked.point.net;
    }
    for (size_t i = 0; i < search.count; i++) {
        const struct net *net = &netlist->nets[search.queue[i]];
        for (size_t k = 0; k < net->pin_count; k++)
            reach_part(&search, net->pins[k].component);
    }
    causes->pins[index].first_feed = first;
    causes->pins[index].feed_count = causes->count - first;
    free(search.seen);
    free(search.queue);
}

void causes_attach(struct causes *causes, struct computer *computer, ps_t zero)
{
    causes->computer = computer;
    causes->zero = zero;
    if (causes->count > 0)
        computer_observe(computer, &(struct cycle_observer){.seen = cycle_seen, .context = causes});
    for (size_t i = 0; i < causes->asked; i++)
        add_feeds(causes, i);
    for (size_t i = 0; i < causes->count; i++) {
        struct sim_watch watch = {
            .point = causes->pins[i].point, .changed = pin_changed, .context = causes, .id = i};
        if (!causes->pins[i].is_part)
            sim_watch(computer_sim(computer), &watch);
    }
}

void causes_finish(struct causes *causes)
{
    free(causes->pins);
    arena_finish(&causes->names);
    *causes = (struct causes){0};
}
