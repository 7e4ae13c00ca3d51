/*
 * What the kernel calls, in this order, to put the islands into a simulation.
 *
 * A net of an island that logic drives gets two nodes. The island listens to the one that the
 * outputs drive, and drives the one that the inputs and the host read.
 */
#ifndef SIDEPORT_SIM_ANALOG_ATTACH_H
#define SIDEPORT_SIM_ANALOG_ATTACH_H

#include "sim/kernel/builder.h"

struct analog *analog_create(const struct builder *builder);
bool analog_splits_net(const struct sim *sim, uint32_t net);
/* Once every other driver is in place. */
void analog_add(struct builder *builder);
/* Once the graph is built. */
void analog_connect(const struct builder *builder);
/* When findings begin: reports what is wrong from the start. */
void analog_begin(struct sim *sim);
/* The level of this net is going to be watched. */
void analog_expose_net(struct sim *sim, uint32_t net, bool for_trace);

/* Whether an island gives the net its level, and does not merely load it as an LED does. */
bool analog_decides_net(const struct sim *sim, uint32_t net);
/* Whether that island has yet to come to rest. */
bool analog_moves_net(const struct sim *sim, uint32_t net);
/* To the kernel, a slow island's crossing is a stimulus of its own. This gives the one behind it.
 */
ps_t analog_first_origin(const struct sim *sim, ps_t origin);
/* The origin of the last edge into the timer's island; PS_LONG_AGO if it is no island's. */
ps_t analog_timer_origin(const struct sim *sim, const struct timer *timer);

#endif
