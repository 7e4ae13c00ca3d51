/* Sets that can be joined. `parents` has an entry for each item, which starts as its own index. */
#ifndef SIDEPORT_BASE_CORE_DISJOINT_SETS_H
#define SIDEPORT_BASE_CORE_DISJOINT_SETS_H

#include <stdint.h>

/* The item that stands for all those joined to this one. */
static inline uint32_t sets_root(uint32_t *parents, uint32_t item)
{
    while (parents[item] != item) {
        parents[item] = parents[parents[item]];
        item = parents[item];
    }
    return item;
}

/* The root of `kept` becomes the root of both. */
static inline void sets_join(uint32_t *parents, uint32_t kept, uint32_t joined)
{
    uint32_t root = sets_root(parents, kept);
    parents[sets_root(parents, joined)] = root;
}

#endif
