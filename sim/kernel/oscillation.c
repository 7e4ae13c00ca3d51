#include "sim/kernel/oscillation.h"

#include "sim/kernel/state.h"

/* How many changes all the rings of one run may make: some milliseconds of a three-gate ring. */
#define RING_BUDGET 500000

/* Whether the causes of the node's last change lead back to it. */
static bool lies_on_loop(const struct sim *sim, uint32_t start)
{
    uint32_t at = start;
    for (size_t steps = 0; steps < sim->node_count; steps++) {
        at = sim->nodes[at].cause;
        if (at == NO_INDEX || sim->nodes[at].origin != sim->nodes[start].origin)
            return false;
        if (at == start)
            return true;
    }
    return false;
}

static void report_loop(struct sim *sim, uint32_t first)
{
    struct finding_site site = {.kind = FINDING_OSCILLATION, .net = sim->nodes[first].net};
    uint32_t at = first;
    do {
        finding_site_add(&site, sim->drivers[sim->nodes[at].changed_by].pin);
        at = sim->nodes[at].cause;
    } while (at != first);

    /* One burst is examined many times, and counts once. */
    bool is_new_burst = sim->nodes[first].repeats == OSCILLATION_REPEATS;
    if (!is_new_burst && finding_log_find(&sim->findings, &site))
        return;
    struct finding *finding = sim_report(sim, &site);
    if (!finding)
        return;
    struct name_list list = {0};
    for (size_t i = 0; i < site.pin_count; i++, at = sim->nodes[at].cause)
        name_list_add(&list, sim->config.netlist->nets[sim->nodes[at].net].name);
    char *nets = name_list_take(&list);
    finding_describe(finding,
                     "the loop through %s oscillates: it keeps changing by itself. Its levels are "
                     "taken as unknown in the end",
                     nets);
    free(nets);
}

void oscillation_examine(struct sim *sim, uint32_t node)
{
    if (!lies_on_loop(sim, node)) {
        /* Causes can mislead where several inputs move at once, but every loop must end. */
        if (sim->nodes[node].repeats > RING_BUDGET) {
            sim->nodes[node].oscillating = true;
            sim->frozen_origin = sim->nodes[node].origin;
        }
        return;
    }
    bool in_step = true;
    uint32_t first = node;
    uint32_t at = node;
    do {
        struct node *member = &sim->nodes[at];
        member->oscillating = true;
        in_step &= member->changed_at == sim->present.now || member->dirty;
        first = at < first ? at : first;
        at = member->cause;
    } while (at != node);

    if (node == first)
        report_loop(sim, first);
    sim->oscillation_spent += OSCILLATION_REPEATS;
    /* The node that reports must have had its turn before the loop is stopped. */
    if (sim->nodes[first].repeats >= OSCILLATION_REPEATS &&
        (in_step || sim->oscillation_spent > RING_BUDGET))
        sim->frozen_origin = sim->nodes[node].origin;
}
