/* The Verilog that stands for a simulation: the same netlist, options, inputs and islands. */
#ifndef SIDEPORT_SIM_EXPORT_H
#define SIDEPORT_SIM_EXPORT_H

#include "netlist/export_verilog.h"
#include "sim/sim.h"

/*
 * How a netlist is driven by default: by a host if it has a bus connector, and else at its inputs,
 * the nets that logic or a header could read and that no output holds. Those go into `arena`.
 */
struct sim_config export_config(const struct netlist *netlist, struct sim_options options,
                                struct arena *arena);

/* NULL on failure. The configuration's netlist and forced nets must outlive the result. */
struct verilog *export_verilog(const struct sim_config *config, struct diag *diag);

/* Whether a delay is still running, so that a model without delays may be ahead. */
bool export_outputs_pending(const struct sim *sim);

#endif
