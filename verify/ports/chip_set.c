#include "verify/ports/chip_set.h"

bool chip_set_has(const struct chip_set *set, uint32_t component)
{
    for (size_t i = 0; i < set->count; i++) {
        if (set->chips[i] == component)
            return true;
    }
    return false;
}

size_t chip_set_add(struct chip_set *set, uint32_t component)
{
    size_t at = 0;
    while (at < set->count && set->chips[at] != component)
        at++;
    if (at == CHIP_SET_SIZE)
        return at - 1;
    if (at == set->count)
        set->chips[set->count++] = component;
    return at;
}

void chip_set_join(struct chip_set *set, const struct chip_set *other)
{
    for (size_t i = 0; i < other->count; i++)
        chip_set_add(set, other->chips[i]);
}
