/* Turns a netlist's chips into gates, blocks and oscillators. */
#ifndef SIDEPORT_SIM_ELEMENTS_CHIPS_H
#define SIDEPORT_SIM_ELEMENTS_CHIPS_H

#include "sim/kernel/builder.h"

void chips_add(struct builder *builder);

#endif
