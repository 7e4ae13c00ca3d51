/* Gates: the outputs that are a small function of pins alone, and so can be a table look-up. */
#ifndef SIDEPORT_SIM_ELEMENTS_GATE_H
#define SIDEPORT_SIM_ELEMENTS_GATE_H

#include "sim/kernel/kernel.h"

/* The tables for an output, or NULL if it needs more than a gate. */
const struct gate_type *gate_type_create(struct arena *arena, const struct logic *logic,
                                         const struct logic_output *output, enum corner corner);

/* A mask of a gate's inputs, as a mask of the signals of its part. */
uint64_t gate_spread(const struct gate_type *type, uint64_t inputs);
/* A gate's inputs, set out as the signals of its part, with the nodes worked out. */
struct levels gate_signals(const struct gate_type *type, struct levels inputs);
/* The inputs of its element that a chip's output is a function of. */
uint64_t driver_inputs(const struct driver *driver);
/* The level of the enable of a logic output, be it a gate's or a block's. It must have one. */
enum level driver_enable(const struct driver *driver);

/* The slow ways, for unknown inputs and for several changes at once. */
enum level gate_level(const struct gate_type *type, struct levels inputs);
ps_t gate_delay(const struct sim *sim, const struct element *gate, uint64_t changed,
                enum level target);

/* A three-state gate is being enabled or disabled. */
void gate_switched(struct sim *sim, struct element *gate, uint64_t changed);

#endif
