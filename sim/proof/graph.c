#include "sim/proof/graph.h"

#include "sim/elements/block.h"
#include "sim/kernel/links.h"

uint64_t driver_inputs(const struct driver *driver)
{
    const struct element *element = driver->element;
    if (element->gate)
        return BIT(element->gate->input_count) - 1;
    const struct logic_output *output = driver->output;
    return element->block->pins &
           logic_cone(element->block->logic, output->function.support | output->enable.support);
}

static void find_bridging(struct sim *sim)
{
    for (size_t i = 0; i < sim->node_count; i++) {
        const struct node *node = &sim->nodes[i];
        struct reach reach = {.sim = sim, .node = node};
        for (uint32_t id; node->lines && (id = reach_next(&reach)) != NO_INDEX;) {
            if (id >= LINE_COUNT)
                sim->drivers[id].reaches |= node->lines;
        }
    }
    for (uint32_t id = LINE_COUNT; id < sim->driver_count; id++) {
        struct driver *driver = &sim->drivers[id];
        driver->stateful = driver->reaches || !driver->element;
        sim->lines.drivable |= driver->reaches;
        if (driver->reaches)
            *ARRAY_PUSH(sim->bridging, sim->bridging_count) = id;
    }
}

static void cut_loop(struct sim *sim, struct driver *driver)
{
    const struct netlist *netlist = sim->config.netlist;
    driver->stateful = true;
    /* A loop through a three-state output is a bus with two directions, not a latch. */
    if (driver->output->enable.length)
        return;
    driver->storage = (uint32_t)sim->storage_count;
    *ARRAY_PUSH(sim->storage, sim->storage_count) = (struct sim_storage){
        .component = driver->pin.component, .name = netlist_pin(netlist, driver->pin)->name};
}

enum visit {
    UNSEEN,
    ON_PATH,
    ORDERED,
};

/* One node on the path of a depth-first search. Recursion would overflow on a long chain. */
struct frame {
    struct reach reach;
    struct driver *driver;
    uint64_t inputs; /* of that driver, still to follow */
    size_t feeders;  /* of the node, already followed */
};

/* A loop that an island closes is a latch too, and is cut at the last chip before the island. */
static void cut_before_island(struct sim *sim, struct frame *frame, const struct node *start)
{
    while (frame->reach.node != start) {
        frame--;
        if (frame->feeders)
            continue;
        if (!frame->driver->stateful)
            cut_loop(sim, frame->driver);
        return;
    }
}

static uint32_t next_feeder(struct sim *sim, struct frame *frame, const uint8_t *visits)
{
    while (frame->feeders < frame->reach.node->feeder_count) {
        uint32_t feeder = frame->reach.node->feeders[frame->feeders++];
        if (visits[feeder] == UNSEEN)
            return feeder;
        if (visits[feeder] == ON_PATH)
            cut_before_island(sim, frame, &sim->nodes[feeder]);
    }
    return NO_INDEX;
}

/* The next unseen node that the frame's node depends on, or NO_INDEX. */
static uint32_t next_dependency(struct sim *sim, struct frame *frame, const uint8_t *visits)
{
    for (;;) {
        while (frame->inputs && !frame->driver->stateful) {
            uint32_t input = frame->driver->element->nodes[lowest_bit(frame->inputs)];
            frame->inputs &= frame->inputs - 1;
            /* An output that is tied to a supply cannot move it, so no loop passes through one. */
            if (sim->nodes[input].supply)
                continue;
            if (visits[input] == UNSEEN)
                return input;
            if (visits[input] == ON_PATH)
                cut_loop(sim, frame->driver);
        }
        uint32_t id = reach_next(&frame->reach);
        if (id == NO_INDEX)
            return next_feeder(sim, frame, visits);
        frame->driver = &sim->drivers[id];
        frame->inputs = frame->driver->element ? driver_inputs(frame->driver) : 0;
    }
}

static void order_nodes(struct sim *sim)
{
    uint8_t *visits = must_alloc(sim->node_count, sizeof *visits);
    struct frame *path = must_alloc(sim->node_count, sizeof *path);
    size_t ordered = 0;
    sim->order = arena_alloc(&sim->arena, sim->node_count, sizeof *sim->order);
    for (uint32_t root = 0; root < sim->node_count; root++) {
        size_t depth = 0;
        for (uint32_t next = root; visits[root] != ORDERED;) {
            if (next != NO_INDEX) {
                visits[next] = ON_PATH;
                path[depth++] = (struct frame){.reach = {.sim = sim, .node = &sim->nodes[next]}};
            }
            next = next_dependency(sim, &path[depth - 1], visits);
            if (next == NO_INDEX) {
                uint32_t done = (uint32_t)(path[--depth].reach.node - sim->nodes);
                visits[done] = ORDERED;
                sim->order[ordered++] = done;
            }
        }
    }
    free(visits);
    free(path);
}

void graph_build(struct sim *sim)
{
    find_bridging(sim);
    order_nodes(sim);
    for (size_t i = 0; i < sim->driver_count; i++)
        sim->drivers[i].noted = sim->drivers[i].stateful;
}
