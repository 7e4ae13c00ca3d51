/* Flip-flops and latches, one bit at a time. */
#ifndef SIDEPORT_SIM_ELEMENTS_STORED_BIT_H
#define SIDEPORT_SIM_ELEMENTS_STORED_BIT_H

#include "sim/elements/block.h"

/* The level that one of a block's bits takes now that the pins in `changed` have moved. */
enum level stored_bit_update(struct sim *sim, struct block *block, size_t index, uint64_t changed);

#endif
