/* The event loop: drivers change, nodes resolve, elements are evaluated. */
#include "sim/kernel.h"

#include "sim/gate.h"
#include "sim/limits.h"
#include "sim/links.h"
#include "sim/net_reports.h"
#include "sim/oscillation.h"

#define HOT static inline __attribute__((always_inline))
#define USUALLY(condition) __builtin_expect(!!(condition), 1)
#define RARELY(condition) __builtin_expect(!!(condition), 0)

HOT void touch(struct sim *sim, uint32_t index, uint32_t mover)
{
    struct node *node = &sim->nodes[index];
    node->mover = mover;
    if (!node->dirty) {
        node->dirty = true;
        sim->dirty[sim->dirty_count++] = index;
    }
}

HOT void wake(struct sim *sim, struct element *element, uint64_t changed)
{
    if (!element->changed)
        sim->woken[sim->woken_count++] = element;
    element->changed |= changed;
}

static void note_change(struct sim *sim, uint32_t id, enum level level)
{
    const struct driver *driver = &sim->drivers[id];
    if (level != LEVEL_Z)
        sim->port.drove |= driver->reaches;
    if (level == LEVEL_X)
        report_unknown_request(sim, driver);
    if (driver->stateful)
        sim->state_hash ^= state_term(id, driver->level) ^ state_term(id, level);
    if (driver->storage != NO_INDEX && sim->checking)
        kernel_count_storage(sim, driver->storage);
}

HOT void schedule(struct sim *sim, uint32_t id, enum level target, ps_t delay, uint32_t cause)
{
    struct driver *driver = &sim->drivers[id];
    ps_t origin = cause == NO_INDEX ? sim->now : sim->nodes[cause].origin;
    if (RARELY(sim->settling)) {
        if (driver->held)
            return;
        delay = 0;
    }
    if (RARELY(origin == sim->frozen_origin) && sim->nodes[driver->node].oscillating) {
        if (driver->target == LEVEL_X)
            return;
        target = LEVEL_X;
    }
    if (driver->target != driver->level)
        queue_remove(&sim->events, id);
    driver->target = (uint8_t)target;
    if (target == driver->level)
        return;
    driver->cause = cause;
    driver->origin = origin;
    queue_add(&sim->events, id, sim->now + delay);
}

void kernel_start_timer(struct sim *sim, uint32_t timer, ps_t time)
{
    struct queue *queue = sim->timers[timer].passive ? &sim->passive_timers : &sim->blocking_timers;
    queue_remove(queue, timer);
    if (time != PS_NEVER)
        queue_add(queue, timer, time);
    sim->next_timer =
        ps_min(queue_first_time(&sim->passive_timers), queue_first_time(&sim->blocking_timers));
}

HOT void tell_block(struct sim *sim, struct element *element, unsigned bit, uint32_t node)
{
    element->changed_at[bit] = sim->now;
    if (element->wakes & BIT(bit))
        element->cause = node;
    else if (sim->now >= sim->hold_until)
        return;
    wake(sim, element, BIT(bit));
}

/* The listener's signal has just changed. Most changes at a gate leave its output as it is. */
HOT void tell_element(struct sim *sim, const struct listener *listener, uint32_t node)
{
    struct element *element = listener->element;
    if (USUALLY(element->levels)) {
        if (!element->signals.unknown &&
            element->levels[element->signals.value] == *element->target)
            return;
    } else if (element->changed_at) {
        tell_block(sim, element, listener->bit, node);
        return;
    }
    element->cause = node;
    wake(sim, element, BIT(listener->bit));
}

HOT void tell_listeners(struct sim *sim, const struct node *node, uint32_t index, enum level seen)
{
    const struct listener *end = node->listeners + node->listener_count;
    for (const struct listener *listener = node->listeners; listener < end; listener++) {
        struct levels *signals = &listener->element->signals;
        enum level level = seen == LEVEL_Z ? listener->bias : seen;
        if (levels_get(*signals, listener->bit) != level) {
            levels_set(signals, listener->bit, level);
            tell_element(sim, listener, index);
        }
    }
}

static void tell_watchers(struct sim *sim, struct node *node)
{
    for (size_t i = 0; i < node->watcher_count; i++) {
        struct watcher *watcher = &node->watchers[i];
        enum level level = node->wire;
        if (watcher->bias != LEVEL_Z)
            level = node->seen == LEVEL_Z ? watcher->bias : node->seen;
        if (level == watcher->shown)
            continue;
        watcher->shown = (uint8_t)level;
        const struct sim_watch *watch = &watcher->watch;
        if (sim->checking && (sim->tracing || !watch->for_trace))
            watch->changed(watch->context, watch->id, sim->now, level);
    }
}

HOT void record_change(struct sim *sim, struct node *node, uint32_t index, uint32_t driver)
{
    const struct driver *mover = &sim->drivers[driver];
    node->changed_at = sim->now;
    node->changed_by = driver;
    node->cause = mover->cause;
    if (!RARELY(mover->origin <= node->origin)) {
        node->origin = mover->origin;
        node->repeats = 0;
    } else if (++node->repeats % OSCILLATION_REPEATS == 0) {
        oscillation_examine(sim, index);
    }
}

HOT void update_lines(struct sim_port *port, const struct node *node)
{
    struct levels wire = {node->wire & 1 ? ~UINT64_C(0) : 0, node->wire & 2 ? ~UINT64_C(0) : 0};
    port->wires = levels_merge(port->wires, wire, node->lines);
    port->fell |= node->lines & levels_low(wire) & ~levels_low(port->host);
}

/* Nothing drives the node any more. Returns whether its listeners see that at once. */
HOT bool release(struct sim *sim, const struct node *node)
{
    if (RARELY(sim->now < sim->hold_until))
        limits_released(sim, node);
    if (RARELY(sim->settling || node->analog || !sim->config.options.charge_hold))
        return true;
    /* There is nothing to time where no one can tell the charge from the bias. */
    if (node->listener_count ? node->near_bus && node->all_pull_up && node->seen == LEVEL_1
                             : !node->watcher_count)
        return true;
    kernel_start_timer(sim, node->fade_timer, sim->now + sim->config.options.charge_hold);
    return false;
}

HOT void resolve(struct sim *sim, uint32_t index)
{
    struct node *node = &sim->nodes[index];
    node->dirty = false;
    if (RARELY(tally_fights(node->tally) != node->fighting))
        report_fight(sim, node);
    enum level wire = sim->strong[index];
    if (wire == LEVEL_Z)
        wire = RARELY(node->link_count) ? links_level(node, sim->strong) : node->pull;

    bool shown = true;
    if (wire != node->wire) {
        if (node->wire == LEVEL_Z && node->seen != LEVEL_Z)
            kernel_start_timer(sim, node->fade_timer, PS_NEVER);
        node->wire = (uint8_t)wire;
        record_change(sim, node, index, node->mover);
        if (node->lines)
            update_lines(&sim->port, node);
        if (wire == LEVEL_Z)
            shown = release(sim, node);
    } else if (wire != LEVEL_Z || node->seen != LEVEL_Z) {
        return;
    }
    if (shown) {
        node->seen = (uint8_t)wire;
        if (RARELY(wire == LEVEL_Z && !node->near_bus && node->listener_count))
            report_floating(sim, node);
        tell_listeners(sim, node, index, wire);
    }
    if (RARELY(node->watcher_count))
        tell_watchers(sim, node);
}

/* A lone driver has gone from 0 to 1 or back: there is nothing to resolve, or to wait for. */
HOT void turn_over(struct sim *sim, struct node *node, uint32_t index, enum level level)
{
    node->tally ^= tally_of(LEVEL_0) | tally_of(LEVEL_1);
    sim->strong[index] = node->wire = node->seen = (uint8_t)level;
    const struct listener *end = node->listeners + node->listener_count;
    for (const struct listener *listener = node->listeners; listener < end; listener++) {
        listener->element->signals.value ^= BIT(listener->bit);
        tell_element(sim, listener, index);
    }
    if (RARELY(node->watcher_count))
        tell_watchers(sim, node);
}

static enum level low_or_unknown(const struct sim *sim, const struct node *node)
{
    for (size_t i = 0; i < node->driver_count; i++) {
        const struct driver *driver = &sim->drivers[node->drivers[i]];
        if (may_drive_high(driver, driver->level))
            return LEVEL_X;
    }
    return LEVEL_0;
}

HOT enum level strong_level(const struct sim *sim, const struct node *node)
{
    return RARELY(tally_may_be_low(node->tally)) ? low_or_unknown(sim, node)
                                                 : tally_level(node->tally);
}

HOT void apply(struct sim *sim, uint32_t id, enum level level)
{
    struct driver *driver = &sim->drivers[id];
    struct node *node = &sim->nodes[driver->node];
    if (USUALLY(driver->alone && (level ^ node->wire) == 1 && level_known(level) && !node->dirty)) {
        driver->level = (uint8_t)level;
        record_change(sim, node, driver->node, id);
        turn_over(sim, node, driver->node, level);
        return;
    }
    if (RARELY(driver->noted))
        note_change(sim, id, level);
    node->tally += tally_of(level) - tally_of(driver->level);
    driver->level = (uint8_t)level;
    if (!RARELY(node->supply))
        sim->strong[driver->node] = (uint8_t)strong_level(sim, node);
    touch(sim, driver->node, id);
    for (size_t i = 0; RARELY(i < node->dependent_count); i++)
        touch(sim, node->dependents[i], id);
}

HOT void set_as_stimulus(struct sim *sim, uint32_t id, enum level level)
{
    struct driver *driver = &sim->drivers[id];
    driver->target = (uint8_t)level;
    driver->cause = NO_INDEX;
    driver->origin = sim->now;
    apply(sim, id, level);
}

void kernel_fade(struct sim *sim, void *context)
{
    struct node *node = context;
    node->seen = LEVEL_Z;
    if (!node->dirty)
        touch(sim, (uint32_t)(node - sim->nodes), node->changed_by);
}

HOT void evaluate_gate(struct sim *sim, struct element *gate, uint64_t changed)
{
    const struct gate_type *type = gate->gate;
    const struct driver *driver = &sim->drivers[gate->driver];
    enum level target = RARELY(gate->signals.unknown) ? gate_level(type, gate->signals)
                                                      : type->level[gate->signals.value];
    if (target == driver->target)
        return;
    if (RARELY((target == LEVEL_Z || driver->target == LEVEL_Z) && type->output->enable.length))
        gate_switched(sim, gate, changed);
    ps_t delay = type->same_delays || !(changed & (changed - 1))
                     ? type->delay[lowest_bit(changed)][driver->level][target]
                     : gate_delay(sim, gate, changed, target);
    schedule(sim, gate->driver, target, delay, gate->cause);
}

static void fire_timers(struct sim *sim)
{
    while (sim->next_timer == sim->now) {
        const struct queue *queue = queue_first_time(&sim->blocking_timers) == sim->now
                                        ? &sim->blocking_timers
                                        : &sim->passive_timers;
        uint32_t id = queue->heap[1].id;
        kernel_start_timer(sim, id, PS_NEVER);
        sim->timers[id].fire(sim, sim->timers[id].context);
    }
}

HOT ps_t next_due(const struct sim *sim)
{
    return ps_min(queue_first_time(&sim->events), sim->next_timer);
}

HOT void report_lines(struct sim *sim)
{
    if (!sim->tracing ||
        !(levels_differ(sim->port.wires, sim->reported_lines) & sim->watched_lines))
        return;
    sim->reported_lines = sim->port.wires;
    sim->lines_changed(sim->lines_context, sim->now, sim->port.wires);
}

HOT void run_instant(struct sim *sim)
{
    do {
        while (queue_first_time(&sim->events) == sim->now) {
            uint32_t id = queue_pop(&sim->events);
            apply(sim, id, sim->drivers[id].target);
        }
        if (sim->next_timer == sim->now)
            fire_timers(sim);

        for (size_t i = 0; i < sim->dirty_count; i++)
            resolve(sim, sim->dirty[i]);
        sim->dirty_count = 0;

        for (size_t i = 0; i < sim->woken_count; i++) {
            struct element *element = sim->woken[i];
            uint64_t changed = element->changed;
            element->changed = 0;
            if (element->gate)
                evaluate_gate(sim, element, changed);
            else
                element->evaluate(sim, element, changed);
        }
        sim->woken_count = 0;
    } while (RARELY(next_due(sim) == sim->now || sim->dirty_count));

    sim->open = false;
    report_lines(sim);
}

/* Runs this instant if it is open, and each later one before `end`. */
static __attribute__((noinline)) void run_before(struct sim *sim, ps_t end)
{
    for (ps_t next = sim_next_event(sim); next < end; next = next_due(sim)) {
        sim->now = next;
        run_instant(sim);
    }
}

void kernel_run_instant(struct sim *sim)
{
    sim->open = true;
    run_before(sim, sim->now + 1);
}

/* Finishes everything before `time`, and leaves that instant open for more changes. */
HOT void advance(struct sim *sim, ps_t time)
{
    if (sim->open || next_due(sim) < time)
        run_before(sim, time);
    sim->now = time;
}

void sim_run_until(struct sim *sim, ps_t time)
{
    if (sim->open || next_due(sim) <= time)
        run_before(sim, time + 1);
    sim->now = time;
}

/* `turned` are among `lines`: those that only go from 0 to 1 or back. */
HOT void drive_live_lines(struct sim *sim, uint64_t lines, uint64_t turned)
{
    const ps_t now = sim->now;
    turned &= sim->dirty_count ? 0 : sim->lone_lines;
    for (uint64_t rest = turned; rest; rest &= rest - 1) {
        struct driver *driver = &sim->drivers[lowest_bit(rest)];
        struct node *node = &sim->nodes[driver->node];
        enum level level = driver->level ^ 1U;
        driver->level = driver->target = (uint8_t)level;
        driver->origin = node->origin = node->changed_at = now;
        turn_over(sim, node, driver->node, level);
    }
    for (uint64_t rest = lines & ~turned; rest; rest &= rest - 1)
        set_as_stimulus(sim, lowest_bit(rest), levels_get(sim->port.host, lowest_bit(rest)));
    sim->open |= (sim->dirty_count | sim->woken_count) != 0;
}

void sim_drive(struct sim *sim, ps_t time, uint64_t mask, struct levels levels)
{
    struct sim_port *port = &sim->port;
    uint64_t moved = levels_differ(port->host, levels) & mask;
    if (!moved)
        return;
    advance(sim, time);
    uint64_t unknown = port->host.unknown | levels.unknown;
    port->host = levels_merge(port->host, levels, moved);

    struct levels pulled_up = {levels.value, levels.unknown & ~(levels.value & LINES_SHARED)};
    port->wires = levels_merge(port->wires, pulled_up, moved & ~port->influenced);
    if (moved & port->live)
        drive_live_lines(sim, moved & port->live, moved & ~unknown);
    if (!sim->open)
        report_lines(sim);
    if (RARELY(sim->stimulus_changed))
        sim->stimulus_changed(sim->stimulus_context, time, port->host);
}

void sim_force(struct sim *sim, ps_t time, size_t index, enum level level)
{
    if (sim->now != PS_LONG_AGO) /* before power-up there is no time to pass */
        advance(sim, time);
    kernel_set(sim, LINE_COUNT + (uint32_t)index, level);
}

void kernel_set(struct sim *sim, uint32_t driver, enum level level)
{
    if (sim->drivers[driver].target != sim->drivers[driver].level)
        queue_remove(&sim->events, driver);
    set_as_stimulus(sim, driver, level);
    sim->open = true;
}

void kernel_schedule(struct sim *sim, uint32_t driver, enum level target, ps_t delay,
                     uint32_t cause)
{
    schedule(sim, driver, target, delay, cause);
}

void kernel_touch(struct sim *sim, uint32_t node)
{
    touch(sim, node, sim->nodes[node].mover);
}

void kernel_wake(struct sim *sim, struct element *element, uint64_t changed)
{
    wake(sim, element, changed);
}

ps_t sim_next_event(const struct sim *sim)
{
    return sim->open ? sim->now : next_due(sim);
}
