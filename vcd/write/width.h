/* The bits of a `struct levels` that belong to a signal. */
#ifndef SIDEPORT_VCD_WRITE_WIDTH_H
#define SIDEPORT_VCD_WRITE_WIDTH_H

#include "base/core/level.h"

static inline uint64_t width_mask(unsigned width)
{
    return width >= 64 ? UINT64_MAX : BIT(width) - 1;
}

/* `width` bits from `first` up, moved to the bottom. */
static inline struct levels levels_slice(struct levels word, unsigned first, unsigned width)
{
    return (struct levels){word.value >> first & width_mask(width),
                           word.unknown >> first & width_mask(width)};
}

#endif
