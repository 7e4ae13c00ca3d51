
#include "base/text/text.h"

#include <string.h>

enum {
    FIRST_CAPACITY = 8
};

struct map_slot {
    const char *key; /* NULL while free */
    size_t value;
};

/* The better-mixed upper half is folded down. */
static size_t hash(const struct map *map, const char *key)
{
    const uint64_t sum = text_hash(key, map->ignore_case);
    return (size_t)(sum ^ sum >> 32);
}

static bool same_key(const struct map *map, const char *a, const char *b)
{
    return map->ignore_case ? text_equal_nocase(a, b) : strcmp(a, b) == 0;
}

/* The key's slot, or the free one where it belongs. */
static struct map_slot *find_slot(const struct map *map, const char *key)
{
    const size_t mask = map->capacity - 1;
    size_t at = hash(map, key) & mask;
    while (map->slots[at].key && !same_key(map, map->slots[at].key, key))
        at = (at + 1) & mask;
    return &map->slots[at];
}

static void grow(struct map *map)
{
    struct map_slot *old_slots = map->slots;
    const size_t old_capacity = map->capacity;
    map->capacity = old_capacity ? 2 * old_capacity : FIRST_CAPACITY;
    map->slots = must_alloc(map->capacity, sizeof *map->slots);
    for (size_t i = 0; i < old_capacity; i++)
        if (old_slots[i].key)
            *find_slot(map, old_slots[i].key) = old_slots[i];
    free(old_slots);
}

size_t map_get(const struct map *map, const char *key)
{
    if (map->count == 0)
        return MAP_MISSING;
    const struct map_slot *slot = find_slot(map, key);
    return slot->key ? slot->value : MAP_MISSING;
}

bool map_add(struct map *map, const char *key, size_t value)
{
    if (2 * map->count >= map->capacity)
        grow(map);
    struct map_slot *slot = find_slot(map, key);
    if (slot->key)
        return false;
    *slot = (struct map_slot){arena_strdup(&map->keys, key), value};
    map->count++;
    return true;
}

void map_set(struct map *map, const char *key, size_t value)
{
    if (!map_add(map, key, value))
        find_slot(map, key)->value = value;
}

void map_finish(struct map *map)
{
    free(map->slots);
    arena_finish(&map->keys);
    *map = (struct map){.ignore_case = map->ignore_case};
}
