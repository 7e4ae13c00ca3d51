/*
 * How a node's new level reaches its listeners. Inlined into the event loop, and into the playing
 * of the host's lines.
 */
#ifndef SIDEPORT_SIM_KERNEL_PROPAGATE_H
#define SIDEPORT_SIM_KERNEL_PROPAGATE_H

#include "sim/elements/elements.h"
#include "sim/kernel/oscillation.h"
#include "sim/kernel/state.h"

/* Runs this instant if it is open, and each later one before `end`. */
void kernel_run_before(struct sim *sim, ps_t end);
void kernel_tell_watchers(struct sim *sim, struct node *node);

HOT ps_t next_due(const struct sim *sim)
{
    return ps_min(queue_first_time(&sim->events), sim->next_timer);
}

HOT void report_lines(struct sim *sim, uint64_t moved)
{
    if (moved & sim->traced_lines)
        probe_log_bits(sim->trace.log, sim->present.now, sim->trace.lines_signal, sim->lines.wires);
}

HOT void wake(struct sim *sim, struct element *element, uint64_t changed)
{
    if (!element->changed)
        sim->woken[sim->woken_count++] = element;
    element->changed |= changed;
}

HOT void tell_block(struct sim *sim, struct element *element, const struct listener *listener,
                    uint32_t node)
{
    element->changed_at[listener->bit] = sim->present.now;
    if (element->wakes & listener->mask)
        element->cause = node;
    else if (sim->present.now >= sim->hold_until)
        return;
    wake(sim, element, listener->mask);
}

/* The listener's signal has just changed. Most changes at a gate leave its output as it is. */
HOT void tell_element(struct sim *sim, const struct listener *listener, uint32_t node)
{
    struct element *element = listener->element;
    if (USUALLY(element->levels)) {
        if (!element->signals.unknown &&
            element->levels[element->signals.value] == element->output->target)
            return;
    } else if (element->changed_at) {
        tell_block(sim, element, listener, node);
        return;
    }
    element->cause = node;
    wake(sim, element, listener->mask);
}

HOT struct levels everywhere(unsigned level)
{
    return (struct levels){-(uint64_t)(level & 1), -(uint64_t)(level >> 1)};
}

HOT void tell_listeners(struct sim *sim, const struct node *node, uint32_t index, enum level seen)
{
    for (const struct listener *listener = node->listeners; listener->mask; listener++) {
        struct levels *signals = &listener->element->signals;
        struct levels level = everywhere(seen == LEVEL_Z ? listener->bias : seen);
        if (levels_differ(*signals, level) & listener->mask) {
            *signals = levels_merge(*signals, level, listener->mask);
            tell_element(sim, listener, index);
        }
    }
}

HOT void record_change(struct sim *sim, struct node *node, uint32_t index, uint32_t driver)
{
    const struct driver *mover = &sim->drivers[driver];
    node->changed_at = sim->present.now;
    node->changed_by = driver;
    node->cause = mover->cause;
    if (!RARELY(mover->origin <= node->origin)) {
        node->origin = mover->origin;
        node->repeats = 0;
    } else if (++node->repeats % OSCILLATION_REPEATS == 0) {
        oscillation_examine(sim, index);
    }
}

HOT void update_lines(struct sim *sim, const struct node *node, enum level wire)
{
    struct line_state *state = &sim->lines;
    sim->moved_lines |= node->lines;
    state->wires = levels_merge(state->wires, everywhere(wire), node->lines);
    if (wire == LEVEL_0)
        state->fell |= node->lines & ~levels_low(state->host);
}

/* Nothing drives the node any more. Returns whether its listeners see that at once. */
HOT bool release(struct sim *sim, const struct node *node)
{
    if (RARELY(sim->present.now < sim->hold_until))
        limits_released(sim, node);
    if (RARELY(sim->present.settling || node->analog || !sim->config.options.charge_hold))
        return true;
    /* There is nothing to time where no one can tell the charge from the bias. */
    if (node->listener_count ? node->near_bus && node->all_pull_up && node->seen == LEVEL_1
                             : !node->watcher_count)
        return true;
    kernel_start_timer(sim, node->fade_timer, sim->present.now + sim->config.options.charge_hold);
    return false;
}

/* The node's wire, which has been worked out, reaches its listeners unless charge hides it. */
HOT void show(struct sim *sim, struct node *node, uint32_t index, enum level wire)
{
    bool shown = true;
    if (wire != node->wire) {
        if (RARELY(node->wire == LEVEL_Z && node->seen != LEVEL_Z))
            kernel_start_timer(sim, node->fade_timer, PS_NEVER);
        else if (RARELY(node->wire == LEVEL_X))
            node->left_x_at = sim->present.now;
        node->wire = (uint8_t)wire;
        record_change(sim, node, index, node->mover);
        if (node->lines)
            update_lines(sim, node, wire);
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
        kernel_tell_watchers(sim, node);
}

/* A lone driver has gone from 0 to 1 or back: there is nothing to resolve, or to wait for. */
HOT void turn_over(struct sim *sim, struct node *node, uint32_t index, enum level level)
{
    node->tally ^= tally_of(LEVEL_0) | tally_of(LEVEL_1);
    sim->strong[index] = node->wire = node->seen = (uint8_t)level;
    for (const struct listener *listener = node->listeners; listener->mask; listener++) {
        listener->element->signals.value ^= listener->mask;
        tell_element(sim, listener, index);
    }
    if (RARELY(node->watcher_count))
        kernel_tell_watchers(sim, node);
}

#endif
