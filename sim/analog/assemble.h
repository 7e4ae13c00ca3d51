/* Adding to a circuit while it is being found. */
#ifndef SIDEPORT_SIM_ANALOG_ASSEMBLE_H
#define SIDEPORT_SIM_ANALOG_ASSEMBLE_H

#include "sim/analog/circuit.h"

struct assembly {
    const struct sim_config *config;
    struct circuits *all;
    struct circuit *circuit;
};

/* Each returns the new one's index. */
uint32_t assemble_unknown(struct circuit *circuit, uint32_t net);
uint32_t assemble_device(struct circuit *circuit, struct device device);
uint32_t assemble_trigger(struct circuit *circuit, struct trigger trigger);

/* A net with the logic pins on it. A circuit's nets come before its parts. */
void assemble_net(const struct assembly *assembly, uint32_t index, bool forced);
void assemble_part(const struct assembly *assembly, uint32_t component);
/* Last of all. An oscillator of gates relies on it to ride out the kicks from its own outputs. */
void assemble_input_capacitance(struct circuit *circuit);

#endif
