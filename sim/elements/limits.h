/* Setup, hold, recovery, pulse width and period, checked as a block's pins move. */
#ifndef SIDEPORT_SIM_ELEMENTS_LIMITS_H
#define SIDEPORT_SIM_ELEMENTS_LIMITS_H

#include "sim/elements/block.h"

/* Call it before the block's storage responds to the pins in `changed`. */
void limits_check(struct sim *sim, struct block *block, uint64_t changed);
/* A node has lost its last driver while some hold window is open. */
void limits_released(struct sim *sim, const struct node *node);

#endif
