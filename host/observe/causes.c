#include "host/observe/observe.h"

bool causes_add(struct causes *causes, const char *name, const struct netlist *netlist,
                struct diag *diag)
{
    struct last_change *pin = ARRAY_PUSH(causes->pins, causes->count);
    pin->name = name;
    return netlist_find_point(netlist, name, &pin->point, diag);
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

void causes_attach(struct causes *causes, struct computer *computer)
{
    causes->computer = computer;
    if (causes->count > 0)
        computer_observe(computer, &(struct cycle_observer){.seen = cycle_seen, .context = causes});
    for (size_t i = 0; i < causes->count; i++)
        sim_watch(computer_sim(computer), &(struct sim_watch){.point = causes->pins[i].point,
                                                              .changed = pin_changed,
                                                              .context = causes,
                                                              .id = i});
}

void causes_finish(struct causes *causes)
{
    free(causes->pins);
    *causes = (struct causes){0};
}
