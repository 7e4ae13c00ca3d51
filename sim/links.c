#include "sim/links.h"

#include <math.h>

/* Paths beyond this many, taken nearest first, are left out. */
#define MAX_LINKS 256
#define LEAST_OHMS 1e-3
#define LOW_FRACTION (0.8 / 5)
#define HIGH_FRACTION (3.15 / 5)

enum level links_level(const struct node *node, const uint8_t *strong)
{
    bool blocked[MAX_LINKS];
    double siemens[4] = {0};
    for (size_t i = 0; i < node->link_count; i++) {
        const struct link *link = &node->links[i];
        bool hidden = link->parent != NO_INDEX && blocked[link->parent];
        blocked[i] = hidden || strong[link->node] != LEVEL_Z;
        if (!hidden)
            siemens[strong[link->node]] += link->siemens;
    }
    double total = siemens[LEVEL_0] + siemens[LEVEL_1] + siemens[LEVEL_X];
    if (total == 0)
        return LEVEL_Z;
    if (siemens[LEVEL_1] >= HIGH_FRACTION * total)
        return LEVEL_1;
    return siemens[LEVEL_1] + siemens[LEVEL_X] <= LOW_FRACTION * total ? LEVEL_0 : LEVEL_X;
}

uint32_t reach_next(struct reach *reach)
{
    for (; reach->link <= reach->node->link_count; reach->link++, reach->driver = 0) {
        const struct node *node = reach->link
                                      ? &reach->sim->nodes[reach->node->links[reach->link - 1].node]
                                      : reach->node;
        if (reach->driver < node->driver_count && !(reach->link && node->supply))
            return node->drivers[reach->driver++];
    }
    return NO_INDEX;
}

struct neighbour {
    uint32_t node;
    double ohms;
};

struct site {
    struct neighbour *neighbours;
    size_t neighbour_count;
    uint32_t *dependents;
    size_t dependent_count;
    uint32_t visited_from; /* 1 + the root of the search that last came here */
};

/* Breadth first from `root`. Supplies end a path, and may be reached by several. */
static size_t find_links(const struct sim *sim, struct site *sites, uint32_t root,
                         struct link links[MAX_LINKS])
{
    size_t count = 0;
    sites[root].visited_from = root + 1;
    uint32_t from = root;
    double ohms = 0;
    for (size_t next = 0; next <= count; next++) {
        if (next) {
            from = links[next - 1].node;
            ohms = 1 / links[next - 1].siemens;
        }
        for (size_t i = 0; !sim->nodes[from].supply && i < sites[from].neighbour_count; i++) {
            struct neighbour to = sites[from].neighbours[i];
            if (count == MAX_LINKS)
                return count;
            if (sites[to.node].visited_from == root + 1 && !sim->nodes[to.node].supply)
                continue;
            sites[to.node].visited_from = root + 1;
            links[count++] =
                (struct link){to.node, next ? (uint32_t)next - 1 : NO_INDEX, 1 / (ohms + to.ohms)};
        }
    }
    return count;
}

static void link_node(struct sim *sim, struct site *sites, uint32_t index, struct link *links)
{
    struct node *node = &sim->nodes[index];
    node->links = links;
    node->link_count = find_links(sim, sites, index, links);
    node->pull = (uint8_t)links_level(node, sim->strong);
    node->near_bus = node->lines != 0;
    bool can_change = false;
    for (size_t i = 0; i < node->link_count; i++) {
        const struct node *other = &sim->nodes[links[i].node];
        struct site *site = &sites[links[i].node];
        if (other->supply || !other->driver_count)
            continue;
        can_change = true;
        node->near_bus |= other->lines != 0;
        *ARRAY_PUSH(site->dependents, site->dependent_count) = index;
    }
    if (!can_change)
        node->link_count = 0;
    node->links =
        can_change ? arena_copy(&sim->arena, links, node->link_count, sizeof *links) : NULL;
}

void links_build(struct sim *sim, const struct resistor *resistors, size_t count)
{
    struct site *sites = must_alloc(sim->node_count, sizeof *sites);
    for (size_t i = 0; i < count; i++) {
        for (int end = 0; end < 2; end++) {
            struct site *site = &sites[resistors[i].ends[end]];
            *ARRAY_PUSH(site->neighbours, site->neighbour_count) =
                (struct neighbour){resistors[i].ends[!end], fmax(resistors[i].ohms, LEAST_OHMS)};
        }
    }
    struct link *scratch = must_alloc(MAX_LINKS, sizeof *scratch);
    for (uint32_t i = 0; i < sim->node_count; i++)
        link_node(sim, sites, i, scratch);
    free(scratch);
    for (size_t i = 0; i < sim->node_count; i++) {
        struct site *site = &sites[i];
        sim->nodes[i].dependent_count = site->dependent_count;
        if (site->dependent_count)
            sim->nodes[i].dependents = arena_copy(&sim->arena, site->dependents,
                                                  site->dependent_count, sizeof *site->dependents);
        free(site->neighbours);
        free(site->dependents);
    }
    free(sites);
}
