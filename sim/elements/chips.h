/* Turns a netlist's chips into gates, blocks and oscillators; an engine leaves it the last. */
#ifndef SIDEPORT_SIM_ELEMENTS_CHIPS_H
#define SIDEPORT_SIM_ELEMENTS_CHIPS_H

#include "sim/kernel/builder.h"

void chips_add(struct builder *builder);

#endif
