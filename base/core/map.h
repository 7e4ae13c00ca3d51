/* A hash map from names to indices. It starts as {0} or {.ignore_case = true}, and copies keys. */
#ifndef SIDEPORT_BASE_CORE_MAP_H
#define SIDEPORT_BASE_CORE_MAP_H

#include "base/core/arena.h"

#include <stdbool.h>
#include <stdint.h>

#define MAP_MISSING SIZE_MAX

struct map {
    bool ignore_case; /* ASCII letters only */
    size_t count;
    size_t capacity;
    struct map_slot *slots;
    struct arena keys;
};

size_t map_get(const struct map *map, const char *key); /* MAP_MISSING if absent */
/* Returns false, and changes nothing, if the key is there already. */
bool map_add(struct map *map, const char *key, size_t value);
void map_set(struct map *map, const char *key, size_t value); /* adds or replaces */
void map_finish(struct map *map);

#endif
