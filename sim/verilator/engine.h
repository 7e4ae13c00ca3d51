/*
 * A card's chips as Verilator compiles them from our Verilog, to stand in for the kernel's own.
 *
 *     config.options.engine = engine_create(&config, NULL, surroundings, diag);    slow at first
 *     sim = sim_create(&config);                                   any number, on any threads
 *
 * The host, islands, probes and waveforms stay as they are. The chips have two states and no
 * delays, so they report no timing findings and no unknown levels, and no cycle is skipped.
 */
#ifndef SIDEPORT_SIM_VERILATOR_ENGINE_H
#define SIDEPORT_SIM_VERILATOR_ENGINE_H

#include "sim/sim.h"

#include "os/surroundings.h"

/*
 * It serves simulations of this netlist, host and forced nets, which must outlive it. `verilog`
 * is text to compile in place of the export, or NULL. Returns NULL on failure.
 */
struct engine *engine_create(const struct sim_config *config, const char *verilog,
                             const struct surroundings *surroundings, struct diag *diag);
void engine_destroy(struct engine *engine); /* accepts NULL */

#endif
