/* A block's RAM or ROM. RAM powers up like any storage; ROM is erased (FF) past its contents. */
#ifndef SIDEPORT_SIM_ELEMENTS_MEMORY_H
#define SIDEPORT_SIM_ELEMENTS_MEMORY_H

#include "sim/elements/block.h"

/* Returns the signals that the memory reads. */
uint64_t memory_create(const struct builder *builder, struct block *block);
/* Writes if it is being written, and puts the addressed word into `signals`. */
void memory_update(struct sim *sim, struct block *block, uint64_t changed, struct levels *signals);

#endif
