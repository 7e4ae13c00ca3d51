/*
 * Resistors outside analog islands: pulls, and weak links between nodes.
 *
 * A node that nothing drives takes the level of the divider that its resistors form with the
 * supplies and driven nodes beyond them: 0 up to 0.8 V of 5, 1 from 3.15 V, and X between.
 * That is exact unless resistors form a mesh between undriven nodes, where one path stands for all.
 */
#ifndef SIDEPORT_SIM_KERNEL_LINKS_H
#define SIDEPORT_SIM_KERNEL_LINKS_H

#include "sim/kernel/kernel.h"

struct resistor {
    uint32_t ends[2]; /* nodes */
    double ohms;
};

/* Sets each node's `pull`, `links`, `dependents` and `near_bus`. Drivers must be in place. */
void links_build(struct sim *sim, const struct resistor *resistors, size_t count);

/* `strong` gives, by node, the level that is driven there. */
enum level links_level(const struct node *node, const uint8_t *strong);

/* The drivers of a node and of all the nodes that it has links to. */
struct reach {
    const struct sim *sim;
    const struct node *node;
    size_t link, driver;
    const struct node *then; /* NULL, or a node to go on with */
};

/* Start with {sim, node}. Returns NO_INDEX at the end. */
uint32_t reach_next(struct reach *reach);

#endif
