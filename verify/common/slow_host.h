/*
 * A host so slow that a card's delays cannot matter. What the card does there is what it is meant
 * to do, even if at the true clock an edge comes in the wrong cycle, or never.
 */
#ifndef SIDEPORT_VERIFY_COMMON_SLOW_HOST_H
#define SIDEPORT_VERIFY_COMMON_SLOW_HOST_H

#include "host/machine/machine.h"
#include "sim/proof/cones.h"

/* The signals on which a chip's storing and its driving wait; `with_data`, those that it takes too.
 */
uint64_t chip_timed_signals(const struct netlist *netlist, const struct component *chip,
                            bool with_data);

/* Generous estimates from the wiring, counted from the bus's address, data and strobes. */
struct card_delays {
    ps_t to_controls; /* through gates alone, to a pin that makes a chip store or drive */
    ps_t to_any_input;
};

struct card_delays card_delays(const struct cones *cones);

/* `host` with a clock that outlasts this delay, within a limit; its Z80's delays are the same. */
struct host_desc slow_host(const struct host_desc *host, const struct netlist *netlist, ps_t delay);

#endif
