
#include "sim/kernel/state.h"

#include <math.h>
#include <string.h>

/* Paths beyond this many, taken nearest first, are left out. */
#define MAX_LINKS 256
#define LEAST_OHMS 1e-3
#define LOW_FRACTION (0.8 / 5)
#define HIGH_FRACTION (3.15 / 5)

/* What a node sees through some resistors: their conductance to each level, as if to 0 V or 5 V. */
struct divider {
    double siemens[LEVEL_Z];
};

static double total_siemens(const struct divider *divider)
{
    return divider->siemens[LEVEL_0] + divider->siemens[LEVEL_1] + divider->siemens[LEVEL_X];
}

enum level links_level(const struct node *node, const uint8_t *strong)
{
    /* From the leaves inwards, each entry hands its parent the equivalent of all beyond it. */
    struct divider beyond[MAX_LINKS + 1];
    memset(beyond, 0, (node->link_count + 1) * sizeof *beyond);
    for (size_t i = node->link_count; i > 0; i--) {
        const struct link *link = &node->links[i - 1];
        struct divider *parent = &beyond[link->parent];
        enum level driven = strong[link->node];
        if (driven == LEVEL_Z && link->unknown && !node->lines)
            driven = LEVEL_X;
        if (driven != LEVEL_Z) {
            parent->siemens[driven] += link->siemens;
            continue;
        }
        double share = link->siemens / (link->siemens + total_siemens(&beyond[i]));
        for (enum level level = LEVEL_0; level < LEVEL_Z; level++)
            parent->siemens[level] += share * beyond[i].siemens[level];
    }
    const double *siemens = beyond[0].siemens;
    double total = total_siemens(&beyond[0]);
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
    if (!reach->then)
        return NO_INDEX;
    *reach = (struct reach){.sim = reach->sim, .node = reach->then};
    return reach_next(reach);
}

struct neighbour {
    uint32_t node;
    double siemens;
};

struct site {
    struct neighbour *neighbours;
    size_t neighbour_count;
    uint32_t visited_from; /* 1 + the root of the search that last came here */
    uint32_t entry;        /* in that search's links */
};

/* Breadth first from `root`. Supplies end a path, and may be reached by several. */
static size_t find_links(const struct sim *sim, struct site *sites, uint32_t root,
                         struct link links[MAX_LINKS])
{
    size_t count = 0;
    sites[root].visited_from = root + 1;
    sites[root].entry = NO_INDEX;
    for (uint32_t parent = 0; parent <= count; parent++) {
        uint32_t from = parent ? links[parent - 1].node : root;
        for (size_t i = 0; !sim->nodes[from].supply && i < sites[from].neighbour_count; i++) {
            struct neighbour to = sites[from].neighbours[i];
            struct site *site = &sites[to.node];
            bool visited = site->visited_from == root + 1;
            if (visited && site->entry != NO_INDEX && links[site->entry].parent == parent) {
                links[site->entry].siemens += to.siemens;
            } else if ((!visited || sim->nodes[to.node].supply) && count < MAX_LINKS) {
                site->visited_from = root + 1;
                site->entry = (uint32_t)count;
                links[count++] =
                    (struct link){to.node, parent, to.siemens, sim->nodes[to.node].unknown};
            }
        }
    }
    return count;
}

static void link_node(struct sim *sim, struct site *sites, uint32_t index, struct link *links)
{
    struct node *node = &sim->nodes[index];
    node->links = links;
    node->link_count = node->unknown ? 0 : find_links(sim, sites, index, links);
    node->pull = (uint8_t)(node->unknown ? LEVEL_X : links_level(node, sim->strong));
    node->near_bus = node->lines != 0;
    bool can_change = false;
    for (size_t i = 0; i < node->link_count; i++) {
        struct node *other = &sim->nodes[links[i].node];
        if (other->supply || !other->driver_count)
            continue;
        can_change = true;
        node->near_bus |= other->lines != 0;
        *ARENA_PUSH(&sim->arena, other->dependents, other->dependent_count) = index;
    }
    if (!can_change)
        node->link_count = 0;
    node->links =
        can_change ? arena_copy(&sim->arena, links, node->link_count, sizeof *links) : NULL;
}

void links_build(struct sim *sim, const struct resistor *resistors, size_t count)
{
    struct arena scratch = {0};
    struct site *sites = arena_alloc(&scratch, sim->node_count, sizeof *sites);
    for (size_t i = 0; i < count; i++) {
        for (int end = 0; end < 2; end++) {
            struct site *site = &sites[resistors[i].ends[end]];
            *ARENA_PUSH(&scratch, site->neighbours, site->neighbour_count) = (struct neighbour){
                resistors[i].ends[!end], 1 / fmax(resistors[i].ohms, LEAST_OHMS)};
        }
    }
    struct link *links = arena_alloc(&scratch, MAX_LINKS, sizeof *links);
    for (uint32_t i = 0; i < sim->node_count; i++)
        link_node(sim, sites, i, links);
    arena_finish(&scratch);
}
