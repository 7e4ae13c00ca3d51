/* Components, without repeats. The connector stands for a driver that could not be named. */
#ifndef SIDEPORT_VERIFY_PORTS_CHIP_SET_H
#define SIDEPORT_VERIFY_PORTS_CHIP_SET_H

#include "netlist/nets/nets.h"

#define CHIP_SET_SIZE 32
struct chip_set {
    uint32_t chips[CHIP_SET_SIZE];
    size_t count;
};

bool chip_set_has(const struct chip_set *set, uint32_t component);
/* Returns the chip's place in the set. A full set takes no more, and gives its last place. */
size_t chip_set_add(struct chip_set *set, uint32_t component);
void chip_set_join(struct chip_set *set, const struct chip_set *other);

#endif
