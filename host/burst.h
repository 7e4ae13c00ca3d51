/* Bus cycles played back to back without the Z80, as closely as it could make them. */
#ifndef SIDEPORT_HOST_BURST_H
#define SIDEPORT_HOST_BURST_H

#include "host/computer.h"

/*
 * As computer_cycle, but with no idle clock after it: the cycle's last edges come during the next
 * one, so `card_drove` and `card_stored` are not filled.
 */
struct bus_cycle computer_burst_cycle(struct computer *computer, struct z80_cycle request);

#endif
