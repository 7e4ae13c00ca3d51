/* The Z80 giving up the bus. Both start at a rising clock edge, and return the clocks they took. */
#ifndef SIDEPORT_HOST_BUS_GRANT_H
#define SIDEPORT_HOST_BUS_GRANT_H

#include "host/bus/bus.h"

/* To the card, until it lets go of /BUSRQ. */
uint64_t bus_grant(struct bus *bus, ps_t time);
/* To the host's own master, for one byte. Nobody has measured its timing: ours is assumed. */
uint64_t bus_play_dma(struct bus *bus, ps_t time, const struct dma_transfer *transfer);

#endif
