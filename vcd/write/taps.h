/* The VCD variables that each show some bits of one signal, found by the bit that moved. */
#ifndef SIDEPORT_VCD_WRITE_TAPS_H
#define SIDEPORT_VCD_WRITE_TAPS_H

#include "vcd/write/variables.h"

struct tap {
    struct vcd_code code;
    uint64_t mask; /* adjacent bits */
    unsigned first, width;
    struct tap *next;
};

struct taps {
    uint64_t first_bits; /* those that a variable shows alone: the first such is in `first` */
    struct vcd_code first[64];
    uint64_t further_bits; /* those with more, in `further` */
    struct tap *further[64];
    uint64_t vector_bits;
    struct tap *vectors;
};

static inline void taps_add(struct taps *taps, struct arena *arena, struct vcd_code code,
                            unsigned first, unsigned width)
{
    if (width == 1 && !(taps->first_bits & BIT(first))) {
        taps->first_bits |= BIT(first);
        taps->first[first] = code;
        return;
    }
    struct tap **list = width == 1 ? &taps->further[first] : &taps->vectors;
    struct tap *tap = arena_alloc(arena, 1, sizeof *tap);
    *tap = (struct tap){code, width_mask(width) << first, first, width, *list};
    *list = tap;
    *(width == 1 ? &taps->further_bits : &taps->vector_bits) |= tap->mask;
}

#endif
